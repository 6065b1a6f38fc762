-- Counts the words of a text, and prints the most common first.
local function count(text)
  local seen, words = {}, {}
  for word in text:lower():gmatch("%a+") do
    if not seen[word] then
      words[#words + 1] = word
    end
    seen[word] = (seen[word] or 0) + 1
  end
  table.sort(words, function(a, b)
    return seen[a] > seen[b] or seen[a] == seen[b] and a < b
  end)
  return words, seen
end

local words, seen = count [[one fish, two fish]]
for rank, word in ipairs(words) do
  print(rank .. ". " .. word, seen[word])
end
