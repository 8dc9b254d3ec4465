local function total(orders)
  local sum = 0
  for _, order in ipairs(orders) do
    if order.paid then
      sum = sum + order.price * order.count
  end
  return sum
end

local function report(orders)
  if #orders != 0 then
    print("total: "..total(orders))
  end
  retrun #orders
end
