#!/usr/bin/lua
local t <const> = { 1, x = 2; [3] = "a\z  b", [==[é]==] }
function t.f:g(a, ...) return -a ^ 2 .. #t, not ... end
for i = 1, 0x10 do
  if i // 2 ~= 1 then goto on elseif t then break else t.f(i):g "s" end
  ::on:: --[[ note ]]
end
repeat (t).x, t[1] = function() end, nil until true
