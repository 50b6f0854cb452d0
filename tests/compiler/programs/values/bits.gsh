' Each integer type has its own width.
Public Sub Main()
  Dim v As Variant
  For Each v In [CByte(201), CShort(-21555), -1234567891, 1234567891, -81985529216486895]
    Print BSet(v, 1);; BClr(v, 0);; BChg(v, 7);; BTst(v, 3);; Shl(v, 3);; Shr(v, 3);;
    Print Lsl(v, 3);; Lsr(v, 3);; Rol(v, 3);; Ror(v, 3);; Rol(v, 0);; TypeOf(Asl(v, 1))
  Next
  Print Shl(1234567891, 3);; Lsr(-8, 0);; Rol(-8, 0);; Ror(1, 1);; BSet(0, 31);; BSet(CLong(0), 63);; Shl(CByte(129), 1)
  Try Print Shl(1, 32)
  Report()
  Try Print BTst(CByte(1), 8)
  Report()
  v = 1.5
  Try Print Shr(v, 1)
  Report()
End

Sub Report()
  If Error Then Print "error "; Error.Code; ": "; Error.Text Else Print "no error"
End
