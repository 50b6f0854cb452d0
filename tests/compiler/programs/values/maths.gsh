' Result types, errors, and the numbers that a seed gives.
Public Sub Main()
  Dim v As Variant
  Dim deck As Integer[] = [1, 2, 3, 4, 5, 6]
  For Each v In [CByte(3), CShort(-3), -3, CLong(-3), CSingle(-2.5), -2.5]
    Print Abs(v);; Sgn(v);; Int(v);; Fix(v);; Max(v, CShort(1));; Min(v, v);;
    Print TypeOf(Abs(v));; TypeOf(Int(v));; TypeOf(Max(v, CShort(1)))
  Next
  Print Max(1, 2.5);; Min(5000000000, 1);; Max(Date(2020, 1, 1), Date(2021, 1, 1));; Max(True, False)
  Print Round(1234.5625, -2);; Round(1250, 2);; Round(-0.5);; Frac(-2.75);; Floor(-0.5);; Ceil(-0.5)
  Print Round(3.55, -1);; Round(-2.135, -2);; Format(2.635, "0.00");; Format(0.145, "0%");; Format(1.005, "0.00")
  Print Sin(1);; Cos(1);; Tan(1);; ASin(0.5);; ACos(0.5);; ATan(2);; Ang(1, 2);; ATan2(1, 2);; Hyp(3, 4)
  Print Sinh(1);; Cosh(1);; Tanh(1);; ASinh(1);; ACosh(2);; ATanh(0.5);; Deg(1);; Rad(90);; Pi(0.5)
  Print Exp(2);; Exp2(0.5);; Exp10(-2);; Expm(0.5);; Log(3);; Log2(3);; Log10(3);; Logp(0.5);; Cbr(8);; Sqr(2)
  Print Odd(-3);; Even(5000000000);; IsInf(-Inf);; IsNan(1)
  Try Print Sqr(-1)
  Report()
  Try Print Log(0)
  Report()
  Try Print Exp(1000)
  Report()
  v = "1"
  Try Print Abs(v)
  Report()
  Try Print Max(v, 2)
  Report()
  Randomize 1
  Print Rnd();; Rnd(10);; Rnd(2, 3);; Rand(10);; Rand(5, 10);; Rand(10, 5);; Rand(-10)
  deck.Shuffle()
  Show(deck)
End

Sub Report()
  If Error Then Print "error "; Error.Code; ": "; Error.Text Else Print "no error"
End

Sub Show(items As Variant[])
  Dim item As Variant
  For Each item In items
    Print "<"; item; ">";
  Next
  Print
End
