-- Strings, patterns, tables and sorting.
local text = [[the quick brown fox jumps over the lazy dog and the dog sleeps on
while 12 foxes, 7 hens and 0x1F geese look over the fence]]
local counts, order = {}, {}
for word in text:gmatch("%a+") do
  if not counts[word] then order[#order + 1] = word end
  counts[word] = (counts[word] or 0) + 1
end
table.sort(order, function(a, b)
  if counts[a] ~= counts[b] then return counts[a] > counts[b] end
  return a < b
end)
for i = 1, 5 do print(("%2d %-8s %5.1f%%"):format(i, order[i], 100 * counts[order[i]] / #order)) end
print((text:gsub("%d+", function(n) return tonumber(n) * 2 end)))
print(text:find("lazy", 1, true), text:sub(-5):upper():reverse(), ("ab"):rep(3, "-"))
print(string.unpack("<i2z", string.pack("<i2z", 513, "packed")))
print(utf8.char(228, 8364), utf8.len("h\u{e4}\u{20ac}"), table.concat(order, ",", 2, 4))
table.insert(order, 2, "new")
print(table.remove(order, 1), select("#", table.unpack(order)))
