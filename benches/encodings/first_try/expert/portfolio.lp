% One sum for each scenario, above a common bound in binary.
{ fund(P) } :- project(P,_).
:- budget(B), #sum{ C,P : fund(P), project(P,C) } > B.
{ bit(0..8) }.
:- scenario(S), #sum{ R,P : fund(P), yields(S,P,R) ; -(2**B),B,bound : bit(B) } < 0.
#maximize{ 2**B,B : bit(B) }.
#show fund/1.
