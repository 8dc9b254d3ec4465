MODULE Queues;
  (* A ring of waiting customers, served in turn. *)

  FROM InOut IMPORT WriteCard, WriteLn, WriteString;
  FROM Storage IMPORT ALLOCATE, DEALLOCATE;
  CONST
    Size = 8;

  TYPE
    Errand = (deposit, withdrawal, advice);
    Customer = POINTER TO Details;
    Details = RECORD
      name: ARRAY [0..15] OF CHAR;
      errand: Errand;
      minutes: CARDINAL;
    END;

  VAR
    ring: ARRAY [0..Size - 1] OF Customer;
    first, count, clock: CARDINAL;

  PROCEDURE IsFull(): BOOLEAN;
  BEGIN
    RETURN count = Size
  END IsFull;

  PROCEDURE Duration(errand: Errand): CARDINAL;
  BEGIN
    CASE errand OF
    deposit:
      RETURN 2
    |withdrawal:
      RETURN 3
    ELSE
      RETURN 15
    END
  END Duration;

  PROCEDURE Join(who: ARRAY OF CHAR; what: Errand);
    VAR
      customer: Customer;
      i: CARDINAL;
  BEGIN
    IF IsFull() THEN
      WriteString("no room for ");
      WriteString(who);
      WriteLn;
    ELSE
      NEW(customer);
      WITH customer^ DO
        FOR i := 0 TO HIGH(who) DO
          name[i] := who[i];
        END;
        errand := what;
        minutes := Duration(what);
      END;
      ring[(first + count) MOD Size] := customer;
      INC(count);
    END;
  END Join;

  PROCEDURE Serve(VAR time: CARDINAL);
  BEGIN
    time := time + ring[first]^.minutes;
    IF (time > 60) AND (count > 1) THEN
      WriteString("late: ");
    ELSIF time = 0 THEN
      RETURN;
    END;
    WriteCard(time, 4);
    WriteLn;
    DISPOSE(ring[first]);
    first := (first + 1) MOD Size;
    DEC(count);
  END Serve;
BEGIN
  first := 0;
  count := 0;
  clock := 0;
  REPEAT
    Join("saver", deposit);
  UNTIL count >= 3;
  WHILE count # 0 DO
    Serve(clock);
  END;
END Queues.
