-- Every kind of statement and expression.
local stock <const>, log = { bolts = 0x10, ["nuts"] = 2.5; "spare", }, {}
local function count(item, ...) return stock[item] or #{ ... }, nil end
function log.file:write(text) self.lines[#self.lines + 1] = text .. [[!]]; return; end
for shelf = 1, 9, 2 do log.file:write "shelf" end
for shelf = -1, 2 ^ 3 do print { shelf } end
for name, amount in pairs(stock) do
  if amount < 1 then goto next
  elseif not name then break
  elseif (amount > 9) == true then stock[name], log.full = 9, false
  else count(name)(function(...) end) end
  ::next::
end
while count("bolts") ~= 0 do do end end
repeat local left until left
if log then else end
