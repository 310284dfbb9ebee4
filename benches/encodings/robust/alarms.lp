% Fit at most `budget` alarms, each of which hears its room and the next ones, so that those that
% ring tell in which room a fire is.
% Instance: node/1, edge/2.
#const budget = 1.
offer(R) :- node(R).
:- #count{ R : take(R) } > budget.
hears(R,R) :- node(R).
hears(R,S) :- edge(R,S).
hears(S,R) :- edge(R,S).

world(a;b).
1 { fire(W,R) : node(R) } 1 :- world(W).
:- fire(a,R), fire(b,R).
rings(W,A) :- take(A), hears(A,R), fire(W,R).
told :- rings(a,A), not rings(b,A).
told :- rings(b,A), not rings(a,A).
:- not &k{ told }.

#show take/1.
