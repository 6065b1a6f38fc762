-- A hash of 64 bits, in LuaJIT's own integers.
local function hash(text)
  local sum = 5381ULL
  for i = 1, #text do
    sum = sum * 33 + text:byte(i)
  end
  return sum
end

print(hash("sipha"), 1 + 2i)
