% Uncertain effects, for plan.lp. A cart crosses a frozen lake from the top left corner to the
% bottom right one. A move east on ice may also drift one row south, and some cells are holes.
% Instance: ice/2, hole/2.
#const size = 3.
action(east). action(north). action(south).

at(1,1,0).
{ drift(T) } :- do(east,T), at(X,Y,T-1), ice(X,Y), Y < size.

at(X+1,Y,T)   :- do(east,T),  at(X,Y,T-1), X < size, not drift(T).
at(X+1,Y+1,T) :- do(east,T),  at(X,Y,T-1), X < size, Y < size, drift(T).
at(size,Y,T)  :- do(east,T),  at(size,Y,T-1).
at(X,Y+1,T)   :- do(south,T), at(X,Y,T-1), Y < size.
at(X,size,T)  :- do(south,T), at(X,size,T-1).
at(X,Y-1,T)   :- do(north,T), at(X,Y,T-1), Y > 1.
at(X,1,T)     :- do(north,T), at(X,1,T-1).

failed :- at(X,Y,T), hole(X,Y).
goal :- at(size,size,horizon).
