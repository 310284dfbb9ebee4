% Workflow resiliency: the cheapest training after which, whoever is absent, the others can take all
% steps, with separation of duty and at most three steps each.
% Instance: user/1, step/1, course/3 (user, step, price), separate/2.
trained(U,S) :- course(U,S,_), &k{ trained(U,S) }.

1 { absent(U) : user(U) } 1.
1 { does(U,S) : trained(U,S), not absent(U) } 1 :- step(S).
:- separate(S,T), does(U,S), does(U,T).
:- user(U), #count{ S : does(U,S) } > 3.
:- user(U), not &m{ absent(U) }.

:~ &k{ trained(U,S) }, course(U,S,P). [P,U,S]
#show trained/2.
