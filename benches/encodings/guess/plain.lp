% For an expansion, which has no subjective literal.
{ take(O) : offer(O) }.
