% One cover story for each secret.
{ publish(L) } :- record(L,_).
1 { holds(S,pos(V)) ; holds(S,neg(V)) } 1 :- variable(V), secret(S).
:- secret(S), clause(A,B,C), not holds(S,A), not holds(S,B), not holds(S,C).
:- secret(S), publish(L), not holds(S,L).
:- holds(S,S).
:~ record(L,W), not publish(L). [W,L]
#show publish/1.
