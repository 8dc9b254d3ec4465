program tally(input, output);
const
  most = 10;
type
  cell = record
    count: integer;
    next: ^cell
  end;
var
  endpos, total: integer;
  first: cell;

procedure add(amount: integer);
begin
  if amount > most then
    total := total + most
  else
    total := total + amount
end;

begin
  endpos := 0;
  total := 0;
  while endpos < most do
  begin
    case endpos of
      1: add(1);
      2: first.count := total
    end;
    endpos := endpos + 1
  end;
  repeat
    total := total - 1
  until total < endpos;
  writeln('done (at last', total)
end.
