' Bit work as programs do it: CRC-32, a 64-bit generator and a bit set.
Private Function Crc(text As String) As Integer
  Dim sum As Integer = -1
  Dim i As Integer
  For Each b As Byte In Byte[].FromString(text)
    sum = sum Xor b
    For i = 1 To 8
      sum = Lsr(sum, 1) Xor IIf(BTst(sum, 0), &HEDB88320, 0)
    Next
  Next
  Return Not sum
End

Public Sub Main()
  Dim state As Long = 88172645463325252
  Dim flags As Long
  Dim i As Integer
  Print Hex(Crc("123456789"), 8);; Hex(Crc(""), 8);; Oct(493);; Bin(5, 8)
  For i = 0 To 63 Step 9
    state = state Xor Lsl(state, 13)
    state = state Xor Lsr(state, 7)
    state = Rol(state, i) Xor Ror(state, 63 - i) Xor Shr(state, i) Xor Shl(state, i)
    flags = BChg(BSet(flags, i), 63 - i)
    Print Hex(state, 16);; Hex(BClr(flags, 54), 16);; BTst(state, i)
  Next
  Print Int@(MkInt(-2));; Bool@("\x01")
End
