% A robot without sensors, for plan.lp. It starts in any of the start cells, stays put when it
% walks into a wall, and must end at home.
% Instance: cell/2, start/2, home/2.
delta(north,0,1). delta(south,0,-1). delta(east,1,0). delta(west,-1,0).
action(D) :- delta(D,DX,DY).

open(X,Y,D,X+DX,Y+DY) :- cell(X,Y), delta(D,DX,DY), cell(X+DX,Y+DY).
wall(X,Y,D)           :- cell(X,Y), delta(D,DX,DY), not cell(X+DX,Y+DY).

1 { at(X,Y,0) : start(X,Y) } 1.
at(U,V,T) :- at(X,Y,T-1), do(D,T), open(X,Y,D,U,V).
at(X,Y,T) :- at(X,Y,T-1), do(D,T), wall(X,Y,D).

goal :- at(X,Y,horizon), home(X,Y).
#defined failed/0.
