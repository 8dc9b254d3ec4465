-- A small stock list with a report, a parser for its file format and a queue of orders.
local json = require("vendor.json")
local util = require("shop.util")

local Inventory = {}
Inventory.__index = Inventory

local DEFAULTS = {
  currency = "EUR",
  low_water = 5,
  columns = { "name", "count", "price" },
  units = { kg = 1000, g = 1, ["fl oz"] = 30 },
}

local function copy(source, deep)
  if type(source) ~= "table" then
    return source
  end
  local result = {}
  for key, value in pairs(source) do
    result[key] = deep and copy(value, true) or value
  end
  return setmetatable(result, getmetatable(source))
end

local function trim(text)
  return (text:gsub("^%s+", ""):gsub("%s+$", ""))
end

function Inventory.new(options)
  local self = setmetatable({}, Inventory)
  self.items, self.orders = {}, {}
  self.options = copy(options or DEFAULTS)
  return self
end

function Inventory:add(name, count, price)
  assert(type(name) == "string", "a name is needed")
  assert(count > 0 and price >= 0)
  local item = self.items[name]
  if not item then
    item = { name = name, count = 0, history = {} }
    self.items[name] = item
  elseif item.price ~= price then
    table.insert(item.history, { price = item.price, at = os.time() })
  end
  item.count = item.count + count
  item.price = price
  return item
end

function Inventory:take(name, count)
  local item = self.items[name]
  if item == nil or item.count < count then
    return nil, "not enough " .. tostring(name) .. " in stock"
  end
  item.count = item.count - count
  if (item.count == 0 and not item.keep) or item.discontinued then
    self.items[name] = nil
  end
  return true
end

function Inventory:sorted(field)
  local list = {}
  for _, item in pairs(self.items) do
    list[#list + 1] = item
  end
  table.sort(list, function(a, b)
    return a[field] < b[field]
  end)
  return list
end

function Inventory:report(...)
  local lines, total = {}, 0
  for i = 1, select("#", ...) do
    lines[i] = select(i, ...)
  end
  for index, item in ipairs(self:sorted("name")) do
    local worth = item.count * (item.price - (item.discount or 0))
    total = total + worth
    table.insert(lines, string.format("%3d %-20s %8.2f", index, item.name, worth))
    if item.count <= self.options.low_water then
      lines[#lines] = lines[#lines] .. " (low)"
    end
  end
  lines[#lines + 1] = ("total: %.2f %s"):format(total, self.options["currency"])
  return table.concat(lines, "\n")
end

function Inventory.load(path)
  local file, message = io.open(path, "r")
  if not file then
    error("cannot open " .. path .. ": " .. message, 2)
  end
  local stock = Inventory.new()
  for line in file:lines() do
    local name, count, price = line:match("^(.-);(%d+);(.+)$")
    if name then
      stock:add(trim(name), tonumber(count), tonumber(price))
    elseif line:sub(1, 1) ~= "#" and #line > 0 then
      io.stderr:write("skipped: ", line, "\n")
    else
      stock.comments = (stock.comments or 0) + 1
    end
  end
  file:close()
  return stock
end

local handlers = {
  sell = function(stock, order)
    return stock:take(order.name, order.count)
  end,
  buy = function(stock, order)
    return stock:add(order[1], order[2], order[3])
  end,
}

function Inventory:work()
  local done = 0
  while #self.orders > 0 do
    local order = table.remove(self.orders, 1)
    local ok, problem = pcall(handlers[order.kind], self, order)
    if not ok then
      util.log(json.encode({ order = order, problem = problem }))
      break
    end
    done = done + 1
  end
  for i = #self.orders, 1, -1 do
    self.orders[i].waiting = true
  end
  repeat
    local left = util.flush(math.max(1, done // 2))
  until left == 0
  return done, false
end

do
  local shown
  Inventory.__tostring = function(self)
    shown = shown or {}
    for word in string.gmatch(self:report(), '%a+') do shown[word] = true end
    if next(shown) == nil then return '' end
    return 'stock of '..#self:sorted('count')..' items'
  end
end

return Inventory
