% The solver's domain heuristic lists the minimal answer sets.
{ failed(E) } :- event(E).
down(E) :- failed(E).
down(G) :- gate(G,or), input(G,X), down(X).
down(G) :- gate(G,and), down(X) : input(G,X).
:- top(G), not down(G).
#show failed/1.
