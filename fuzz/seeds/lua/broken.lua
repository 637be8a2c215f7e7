while x do
  if f(a, then
    retrun "open
end
