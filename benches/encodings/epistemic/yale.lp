% Yale shooting, for plan.lp. Nobody knows which guns are loaded, and a loaded gun must not be
% loaded again. The turkey dies of `wounds` hits. It moves at each hit, so the hunter aims anew.
#const guns = 1.
#const wounds = 1.
gun(1..guns).

action(aim).
action(load(G)) :- gun(G).
action(fire(G)) :- gun(G).

{ loaded(G,0) } :- gun(G).
-loaded(G,0) :- gun(G), not loaded(G,0).
-aimed(0).
hits(0,0).

 loaded(G,T) :- do(load(G),T).
-loaded(G,T) :- do(fire(G),T).
 aimed(T)    :- do(aim,T).
 hit(T)      :- do(fire(G),T), loaded(G,T-1), aimed(T-1).
-aimed(T)    :- hit(T).
hits(N+1,T)  :- hits(N,T-1), hit(T), N < wounds.

 loaded(G,T) :- step(T),  loaded(G,T-1), not -loaded(G,T).
-loaded(G,T) :- step(T), -loaded(G,T-1), not  loaded(G,T).
 aimed(T)    :- step(T),  aimed(T-1),    not -aimed(T).
-aimed(T)    :- step(T), -aimed(T-1),    not  aimed(T).
hits(N,T)    :- step(T), hits(N,T-1).

failed :- do(load(G),T), loaded(G,T-1).
goal :- hits(wounds,horizon).
