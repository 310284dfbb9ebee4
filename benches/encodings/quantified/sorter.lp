% Is there a sorting network with this many lines and layers?
#show compare/3.

%@exists
{ compare(I,J,T) } :- I = 1..lines, J = I+1..lines, T = 1..layers.
used(I,T) :- compare(I,_,T).
used(J,T) :- compare(_,J,T).
:- I = 1..lines, T = 1..layers, 2 { compare(I,J,T); compare(J,I,T) }.

%@forall
{ high(1..lines,0) }.
high(I,T) :- compare(I,J,T), high(I,T-1), high(J,T-1).
high(J,T) :- compare(I,J,T), high((I;J),T-1).
high(I,T) :- high(I,T-1), not used(I,T), T <= layers.

%@constraint
:- high(I,layers), not high(I+1,layers), I < lines.
