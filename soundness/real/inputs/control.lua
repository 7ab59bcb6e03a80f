-- Closures, metatables, coroutines, errors and the collector.
local function memoised(f)
  return setmetatable({}, {__index = function(t, n) t[n] = f(t, n) return t[n] end})
end
local fibonacci = memoised(function(t, n) return n < 2 and n or t[n - 1] + t[n - 2] end)
print(fibonacci[40], 7 // 2, 7 % -3, 2 ^ 10, 5 << 3 | 1, math.max(3, 9.5))

local function primes(limit)
  return coroutine.wrap(function()
    for n = 2, limit do
      for d = 2, n - 1 do
        if n % d == 0 then goto composite end
      end
      coroutine.yield(n)
      ::composite::
    end
  end)
end
local sum = 0
for p in primes(40) do sum = sum + p end
print(sum, pcall(error, "stopped"))
print(pcall(function(...) local t = {...} return t[1].x.y end, {}))

do
  local guard <close> = setmetatable({}, {__close = function() print("closed") end})
  local i = 0
  repeat i = i + 3 until i > 10
  while i > 0 do i = i - 4 end
end
print(load(string.dump(load("local a, b = ... return a * b + 1")))(6, 7))
collectgarbage()
