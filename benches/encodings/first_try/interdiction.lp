% Shortest-path interdiction: guard the cheapest roads so that no smuggler gets from an entry to an
% exit unseen and within the limit.
% Instance: road/4 (from, to, length, price), entry/1, exit/1, limit/1.
guard(X,Y) :- road(X,Y,_,_), &k{ guard(X,Y) }.

1 { start(X) : entry(X) } 1.
reached(X) :- start(X).
{ go(X,Y) : road(X,Y,_,_) } 1 :- reached(X).
reached(Y) :- go(_,Y).
caught :- go(X,Y), guard(X,Y).
slow :- limit(N), #sum{ L,X,Y : go(X,Y), road(X,Y,L,_) } > N.
escapes :- exit(X), reached(X), not caught, not slow.
:- &m{ escapes }.

:~ &k{ guard(X,Y) }, road(X,Y,_,P). [P,X,Y]
#show guard/2.
