% A cheapest conformant plan. A robot without sensors is somewhere in a corridor, and must end at
% its dock. Walking into a wall leaves it where it is.
#const length = 5.
#const dock = 2.
#const horizon = 10.
cell(1..length).
step(1..horizon).
move(left,-1). move(right,1).

% At most one move a step, and none after the first pause.
do(M,T) :- move(M,_), step(T), &m{ do(M,T) }.
:- do(left,T), do(right,T).
moves(T) :- do(_,T).
:- moves(T+1), step(T), not moves(T).

1 { at(X,0) : cell(X) } 1.
at(X+D,T) :- at(X,T-1), do(M,T), move(M,D), cell(X+D).
at(X,T)   :- at(X,T-1), do(M,T), move(M,D), not cell(X+D).
at(X,T)   :- at(X,T-1), step(T), not moves(T).

:- not &k{ at(dock,horizon) }.
:~ &k{ do(M,T) }. [1,M,T]

#show do/2.
