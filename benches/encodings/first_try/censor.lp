% Inference control: withhold the least valuable records so that a reader who knows the rules can infer
% no secret from the others.
% Instance: variable/1, clause/3, record/2 (literal, value), secret/1.
publish(L) :- record(L,_), not &k{ not publish(L) }.

1 { holds(pos(V)) ; holds(neg(V)) } 1 :- variable(V).
:- clause(A,B,C), not holds(A), not holds(B), not holds(C).
:- publish(L), not holds(L).
:- secret(L), &k{ holds(L) }.

:~ record(L,W), not &k{ publish(L) }. [W,L]
#show publish/1.
