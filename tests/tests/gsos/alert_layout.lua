-- Notes what is wrong with the layout of the alert that is showing.

local BOUNDS, PORT_RECT, CONTROLS, CONTROL_RECT = 8, 16, 198, 8
local DESCENT, RING_HEIGHT, RING_WIDTH = 1, 2, 4

local function rect_at(address) return string.unpack("<i2i2i2i2", monitor.bytes(address, 8)) end

function check_alert(message)
  local pieces, faults = user.pieces(), {}
  local port = pieces[1].port
  local _, _, height, width = rect_at(port + PORT_RECT)
  local origin = rect_at(port + BOUNDS)

  local buttons, handle = {}, monitor.pointer(port + CONTROLS)
  while handle ~= 0 do
    local control = monitor.pointer(handle)
    local top, left, bottom, right = rect_at(control + CONTROL_RECT)
    if top > height // 2 then table.insert(buttons, { top = top, left = left, bottom = bottom, right = right }) end
    handle = monitor.pointer(control)
  end
  table.sort(buttons, function(one, other) return one.left < other.left end)
  local edge = 0
  for _, button in ipairs(buttons) do
    if button.left - RING_WIDTH < edge or button.right + RING_WIDTH > width then faults.buttons = true end
    edge = button.right
  end

  local above = ""
  for _, piece in ipairs(pieces) do
    if piece.y + origin + DESCENT < buttons[1].top - RING_HEIGHT then above = piece.text .. above end
  end
  faults.text = not above:gsub("%s", ""):find(message:lower():gsub("%s", ""), 1, true)
  monitor.tell("faults", (faults.text and "text " or "") .. (faults.buttons and "buttons" or ""))
end
