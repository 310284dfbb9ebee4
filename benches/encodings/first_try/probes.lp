% Sensor selection, or a smallest independent support: the fewest variables to watch so that no two
% legal states look alike.
% Instance: variable/1, clause/3.
{ watch(V) } :- variable(V).
:- variable(V), watch(V), not &k{ watch(V) }.
:- variable(V), not watch(V), not &k{ not watch(V) }.

state(1;2).
1 { holds(S,pos(V)) ; holds(S,neg(V)) } 1 :- state(S), variable(V).
:- state(S), clause(A,B,C), not holds(S,A), not holds(S,B), not holds(S,C).
differs(V) :- holds(S,pos(V)), holds(T,neg(V)).
:- watch(V), differs(V).
:- variable(V), &m{ differs(V) }.

#minimize{ 1,V : &k{ watch(V) }, variable(V) }.
#show watch/1.
