program Marks(input, output);
{ Reads a class's marks for the year, and reports on them. }
const
  most = 30;
  pass = 50;
type
  list = array[1..most] of integer;
var
  marks: list;
  i, count, total, best: integer;
  average: real;
  answer: char;

function Larger(a, b: integer): integer;
begin
  if a > b then
    Larger := a
  else
    Larger := b;
end;

procedure Report(number: integer; mark: integer);
begin
  write('Pupil ', number, ' has ', mark);
  if mark >= pass then
  begin
    writeln(' and passes.');
    total := total + 1;
  end
  else
  begin
    writeln(' and needs ', pass - mark, ' more.');
  end;
end;

begin
  repeat
    writeln('How many pupils are there?');
    readln(count);
    total := 0;
    best := 0;
    for i := 1 to count do
    begin
      write('Mark ', i, ': ');
      readln(marks[i]);
      best := Larger(best, marks[i]);
    end;
    i := 1;
    while (i <= count) and (i <= most) do
    begin
      Report(i, marks[i]);
      i := i + 1;
    end;
    average := 100 * (total / count);
    writeln('Passed: ', average:5:1, '%');
    case best div 10 of
      9, 10: writeln('The best mark is very good.');
      8: writeln('The best mark is good.');
    end;
    write('Again? ');
    readln(answer);
  until answer = 'n';
end.
