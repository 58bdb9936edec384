* Names with spaces, a constant, every kind of range, and the bounds on which solvers differ.
NAME          FIXED
OBJSENSE
    MAX
ROWS
 N  PROFIT
 L  ROW 1
 G  ROW 2
 E  ROW 3
 E  ROW 4
 N  SPARE
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    COL A     PROFIT              1.   ROW 1               2.
    COL B     PROFIT           1.5D0   ROW 2               1.
    MARKER    'MARKER'                 'INTEND'
    COL C     ROW 3               1.   ROW 4               1.
    COL C     SPARE               9.
RHS
              PROFIT             -7.   ROW 1               4.
              ROW 2               1.   ROW 3              -2.
              ROW 4              -2.
RANGES
    RNG       ROW 1               3.   ROW 2              -3.
    RNG       ROW 3               1.   ROW 4              -1.
BOUNDS
 LO BND       COL B               1.
 UP BND       COL C              -1.
 UP OTHER     COL C              -9.
ENDATA
