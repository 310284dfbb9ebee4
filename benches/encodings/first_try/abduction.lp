% Propositional abduction: the cheapest hypotheses that are consistent with a theory, and with it
% entail every symptom.
% Instance: variable/1, clause/3, hypothesis/2 (literal, price), sign/3 (symptom, literal, literal).
assume(L) :- hypothesis(L,_), not &k{ reject(L) }.
reject(L) :- hypothesis(L,_), not &k{ assume(L) }.

holds(pos(V)) ; holds(neg(V)) :- variable(V).
:- clause(A,B,C), not holds(A), not holds(B), not holds(C).
:- assume(L), not holds(L).
shows(S) :- sign(S,A,B), holds(A), holds(B).
:- sign(S,_,_), not &k{ shows(S) }.

:~ &k{ assume(L) }, hypothesis(L,P). [P,L]
#show assume/1.
