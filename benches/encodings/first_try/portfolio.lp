% The max-min knapsack: the projects within the budget whose return in the worst scenario is greatest.
% Instance: project/2 (project, price), scenario/1, yields/3 (scenario, project, return), budget/1.
fund(P) :- project(P,_), &k{ fund(P) }.
:- budget(B), #sum{ C,P : fund(P), project(P,C) } > B.

1 { happens(S) : scenario(S) } 1.

#maximize{ R,P : fund(P), happens(S), yields(S,P,R) }.
#show fund/1.
