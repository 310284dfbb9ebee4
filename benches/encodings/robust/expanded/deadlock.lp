% The tasks can finish in some order.
#const budget = 1.
offer(T) :- task(T).
:- #count{ T : take(T) } > budget.

done(T) :- take(T).
done(T) :- task(T), done(U) : waits(T,U).
:- task(T), not done(T).

#show take/1.
