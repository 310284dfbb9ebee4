% Costs in the worst case. A baker decides at dawn how many trays to bake, and only then learns the
% demand. A tray that is left over costs 2, and one that is missing 3.
trays(1..8).

% The decision is made between world views, so it is the same in all answer sets of one.
bake(N) :- trays(N), &m{ bake(N) }.
:- not 1 { bake(N) : trays(N) } 1.

% The demand is chosen between answer sets. A world view costs what its dearest one does.
1 { demand(3..6) } 1.
:~ bake(N), demand(D), N > D. [2*(N-D)]
:~ bake(N), demand(D), N < D. [3*(D-N)]

#show bake/1.
#show demand/1.
