% Saturation.
{ cited(F) } :- feature(F).
on(F) ; off(F) :- feature(F).
fine :- cited(F), sample(F), off(F).
fine :- cited(F), not sample(F), on(F).
at(T,1) :- tests(T,1,_).
at(T,2*N+1) :- at(T,N), tests(T,N,F), on(F).
at(T,2*N) :- at(T,N), tests(T,N,F), off(F).
fine :- quorum(Q), #count{ T : at(T,N), accepts(T,N) } >= Q.
on(F) :- fine, feature(F).
off(F) :- fine, feature(F).
:- not fine.
:~ cited(F). [1,F]
#show cited/1.
