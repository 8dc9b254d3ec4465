program words(input, output);
{ Counts the words of a text in a search tree, and prints them in order. }
label 99;
const
  longest = 16;
  blank = ' ';
type
  word = packed array [1..longest] of char;
  kind = (letter, digit, other);
  link = ^node;
  node = record
    key: word;
    count: integer;
    left, right: link;
    case marked: boolean of
      true: (line: integer);
      false: ()
  end;
var
  root: link;
  current: word;
  lengths: array [1..longest] of integer;
  i, total: integer;
  letters: set of char;

function classify(c: char): kind;
begin
  if c in letters then
    classify := letter
  else if (c >= '0') and (c <= '9') then
    classify := digit
  else
    classify := other
end;

procedure enter(var tree: link; key: word);
begin
  if tree = nil then
  begin
    new(tree);
    tree^.key := key;
    with tree^ do
    begin
      count := 1;
      left := nil;
      right := nil
    end
  end
  else if key < tree^.key then
    enter(tree^.left, key)
  else if key <> tree^.key then
    enter(tree^.right, key)
  else
    tree^.count := tree^.count + 1
end;

procedure readword(var size: integer);
var
  c: char;
  k: integer;
begin
  size := 0;
  repeat
    read(c);
    case classify(c) of
      letter, digit:
        if size < longest then
        begin
          size := size + 1;
          current[size] := c
        end;
      other: total := total + 1
    end
  until eof(input) or (classify(c) = other);
  for k := longest downto size + 1 do
    current[k] := blank
end;

procedure show(tree: link);
begin
  if tree <> nil then
  begin
    show(tree^.left);
    writeln(tree^.key, ': ', tree^.count:4, (100 * tree^.count) div (total + 1):4, '%');
    show(tree^.right)
  end
end;

begin
  root := nil;
  total := 0;
  letters := ['a'..'z', 'A'..'Z'];
  for i := 1 to longest do
    lengths[i] := 0;
  if eof then
    goto 99;
  while not eof(input) do
  begin
    readword(i);
    if i > 0 then
    begin
      lengths[i] := lengths[i] + 1;
      enter(root, current)
    end;
  end;
  show(root);
  99: writeln('that''s all')
end.
