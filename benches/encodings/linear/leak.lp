% One of n pipes leaks. An answer set shows only one of the pipes that must be inspected.
#const n = 3.
1 { leaks(1..n) } 1.
inspect(P) :- P = 1..n, &m{ leaks(P) }.
#show inspect/1.
