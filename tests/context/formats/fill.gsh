' Makes the context of a new format: run `gsh -i < fill.gsh` in an empty HOME, and copy the context's
' files and ~/vars/*.var into a folder named after the format. It ends with a kill, so that the log
' and the cells hold changes that the database does not.
Struct Spot
  X As Integer
End Struct
Class Pin
  Public At As New Spot
  Private label As String = "pin"
  Public Sub Show() As String
    Return label & "@" & At.X
  End
End Class
Sub twice(n As Integer) As Integer
  Return n * 2
End
$flag = True :; $small = CByte(200) :; $long = 9007199254740993 :; $ratio = 0.5
$day = Date(2024, 2, 29, 13, 5, 9) :; $bytes = "a\0\xff"
$list = ["a", "b"] :; $table = ["one": 1, "more": [1.5, 2.5]]
$pin = New Pin :; $pin.At.X = 4
$saved = [7, 8] :; $gone = 1 :; savevars saved gone :; clearvars saved :; vardel gone
$count = 40 :; Inc $count :; Inc $count :; $ratio *= 3
$log = "start" :; $log &= String(100, "-") :; $log &= "end"
kill -9 $$
