% While the pump runs, each of n valves sends its water one of two ways. Two in three are safe
% either way, which takes a conflict each to prove. Run it with -e cautious.
#const n = 5.
valve(1..n).
{ pump }.
flow(V,tank) ; flow(V,drain) :- valve(V), pump.
safe(V) :- valve(V), not pump.
safe(V) :- flow(V,tank).
safe(V) :- flow(V,drain), V \ 3 > 0.
#show safe/1.
