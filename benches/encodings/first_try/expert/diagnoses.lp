% The solver's domain heuristic lists the minimal answer sets.
{ broken(G) } :- gate(G,_,_,_).
high(T,I) :- applied(T,I).
{ high(T,G) } :- test(T), broken(G).
high(T,G) :- gate(G,and,A,B), not broken(G), high(T,A), high(T,B).
high(T,G) :- gate(G,nor,A,B), not broken(G), test(T), not high(T,A), not high(T,B).
high(T,G) :- gate(G,xor,A,B), not broken(G), high(T,A), not high(T,B).
high(T,G) :- gate(G,xor,A,B), not broken(G), high(T,B), not high(T,A).
:- measured(T,W,1), not high(T,W).
:- measured(T,W,0), high(T,W).
#show broken/1.
