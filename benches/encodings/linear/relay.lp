% A message passes n stations, each of which may be jammed unless it is shielded. One guess a step,
% and a goal that must be known at the end.
#const n = 1000.
station(1..n).
shield(S) :- station(S), &m{ shield(S) }.
{ jammed(S) } :- station(S).
reached(0).
reached(S) :- reached(S-1), station(S), shield(S).
reached(S) :- reached(S-1), station(S), not jammed(S).
:- not &k{ reached(n) }.
#show.
