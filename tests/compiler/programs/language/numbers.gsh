Private Function Noisy(n As Integer) As Integer
  Print "<"; n; ">";
  Return n
End

Private Sub Power(a As Float, b As Integer)
  Print a ^ b;;
Catch
  Print Error.Text;;
End

Private Sub Advance(seed As Long, factor As Long, added As Long)
  Print (seed * factor + added) Mod 2147483647;; (seed * factor + added) And &HFFFFFFFF&;;
  Print (seed * factor) Mod -7
Catch
  Print Error.Text
End

Public Sub Main()
  Dim nan As Float = (-2) ^ 0.5
  Dim any As Variant = nan
  Dim text As String = "12"
  Dim big As Long = 9223372036854775807
  Print "a"; Noisy(1);; Noisy(2)
  Power(0, -1)
  Power(0, -5)
  Power(1E200, 2)
  Power(1E200, 5)
  Power(-1.5, 3)
  Power(2, -4)
  Print 0 ^ -1.5
  Print nan >= 1;; nan <= 1;; nan > 1;; nan = nan;; any >= 1;; any < 1
  Print TypeOf(IIf(True, big, -2 * text));; Object.Type([text * 1]);; Object.Type([text + 1])
  Advance(2147483646, 1103515245, 12345)
  Advance(-3037000499, 3037000499, -5)
  Advance(big, 1, 0)
  Advance(big, 1, 1)
  Advance(4294967296, 4294967296, 0)
  Advance(-big - 1, 1, 3)
  Print big \ 10;; big Mod 1000000007;; -big - 1;; (big - 1) Xor big;; big And -4294967296
  any = CByte(255)
  Print CByte(255) = True;; any = True;; True < CByte(0);; any > True;; CByte(3) And True;; True Or CByte(3)
  any = Null
  Try Print any < 1
  Print Error.Text
  Try Error.Raise("")
  Print Error.Text
  Try Print big + big
  Print Error.Text
End
