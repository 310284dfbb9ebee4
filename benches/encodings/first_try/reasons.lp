% Abductive explanation: the fewest features of a sample that make a random forest accept it, whatever
% the other features are. Node N of a tree has the children 2N (no) and 2N+1 (yes).
% Instance: feature/1, sample/1, tests/3 (tree, node, feature), accepts/2, quorum/1.
cited(F) :- feature(F), &m{ cited(F) }.

on(F) :- cited(F), sample(F).
{ on(F) } :- feature(F), not cited(F).
at(T,1) :- tests(T,1,_).
at(T,2*N+1) :- at(T,N), tests(T,N,F), on(F).
at(T,2*N) :- at(T,N), tests(T,N,F), not on(F).
accepted :- quorum(Q), #count{ T : at(T,N), accepts(T,N) } >= Q.
:- not &k{ accepted }.

:~ &k{ cited(F) }. [1,F]
#show cited/1.
