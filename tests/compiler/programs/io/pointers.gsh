Public Sub Main()
  Dim block As Pointer = Alloc("abc")
  Print String@(block);; Str@(block, 2);; Byte@(block);; Boolean@(block);; Short@(block);; Short@("ab")
  block = Realloc(block, 8, 1024)
  Print String@(block)
  Boolean@(block) = True
  Print Byte@(block)
  Short@(block + 1) = -2
  Integer@(block + 4094) = 123456789
  Long@(block + 16) = -9007199254740993
  Single@(block + 24) = 0.25
  Float@(block + 32) = 1.5
  Date@(block + 40) = Date(2020, 1, 2)
  Pointer@(block + 48) = block
  Print Short@(block + 1);; Integer@(block + 4094);; Long@(block + 16);; Single@(block + 24)
  Print Float@(block + 32);; Date@(block + 40);; Pointer@(block + 48) = block
  Free(block)
  block = Alloc(4, 2)
  Free(block)
  block = 0
  Free(block)
  Try Print Integer@(block)
  Report("read null")
  block = 8
  Try Print Integer@(block)
  Report("read wild")
  Try Integer@(block) = 1
  Report("write wild")
  Print Quote(String@(block))
  Try block = Alloc(0)
  Report("no size")
  Try block = Alloc(4, 0)
  Report("no count")
End

Sub Report(label As String)
  Print label; ": ";
  If Error Then
    Print Error.Code;; Replace(Error.Text, File.Dir(Temp()), "TEMP")
  Else
    Print "ok"
  Endif
End
