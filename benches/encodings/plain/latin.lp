% Completing a Latin square.
% Instance: given/3.
#const n = 5.
index(1..n).
1 { entry(R,C,V) : index(V) } 1 :- index(R), index(C).
:- index(R), index(V), not 1 { entry(R,C,V) } 1.
:- index(C), index(V), not 1 { entry(R,C,V) } 1.
:- given(R,C,V), not entry(R,C,V).
#show entry/3.
