% One of n beacons is lit, and its two mirrors light each other. An answer set shows only one of
% the brave consequences. Run it with -e brave.
#const n = 5.
1 { lit(1..n) } 1.
bright(X,left) :- lit(X).
bright(X,right) :- bright(X,left).
bright(X,left) :- bright(X,right).
#show bright/2.
