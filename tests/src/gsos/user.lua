-- Does what a user does, by the text on the screen. Only a task can call what takes time.
--
--   user.see(text)          waits until the text has been drawn, and drawing has stopped
--   user.read(text)         the same for the 40-column text screen
--   user.click(text)        clicks on it
--   user.choose(menu, item)
--   user.forget()           sees only what is drawn from now on
--   user.screenshot(name)
--   user.await_pages(count) waits until the printer has ejected so many
--   user.mend()             puts right whatever is wrong with the printer
--   user.await_tool(number) waits for a tool call, after user.watch_tools()
--
-- `text` is a Lua pattern, matched in either case.

user = {}

local STANDARD_TEXT, TOOL_DISPATCHERS = 0xE01E04, { 0xE10000, 0xE10004 }
local IS_SCREEN = { [0xE12000] = true, [0x012000] = true } -- The second is its shadow.
-- In QuickDraw's direct page, and in a port.
local PORT, VERB, CHARACTER, LENGTH, TEXT = 0x24, 0x38, 0xD6, 0xD8, 0xDA
local PIXELS, BOUNDS, PEN, PICTURE = 0x02, 0x08, 0x40, 0x90
local BUTTONS = { OK = true, Continue = true }
local SETTLING_TIME, PATIENCE = 0.7, 90

local shown, last_drawn = {}, 0

function user.forget() shown = {} end

-- The newest first, each with its text, its port, and the pen's x and y on the screen.
function user.pieces() return shown end

function user.find(text)
  for _, piece in ipairs(shown) do
    if piece.text:find(text:lower()) then return piece end
  end
end

local find = user.find

local function text_being_drawn(page)
  local verb, address = monitor.word(page + VERB), monitor.pointer(page + TEXT)
  if verb == 0 then return monitor.bytes(page + CHARACTER, 1) end
  if verb == 1 then return monitor.bytes(address, monitor.word(page + LENGTH)) end
  return monitor.bytes(address, 255):match("^[^\0]*")
end

monitor.on_read(STANDARD_TEXT, function()
  -- Reads of the vector come here too.
  if monitor.register("PC") - STANDARD_TEXT & ~1 ~= 0 then return end
  local page = monitor.register("D")
  local port = monitor.pointer(page + PORT)
  if not IS_SCREEN[monitor.pointer(port + PIXELS)] or monitor.pointer(port + PICTURE) ~= 0 then return end
  local function on_screen(axis) return monitor.word(port + PEN + axis) - monitor.word(port + BOUNDS + axis) & 0xFFFF end
  local text = text_being_drawn(page)
  if BUTTONS[text] and not find("^" .. text .. "$") then monitor.expect_user() end
  table.insert(shown, 1, { text = text:lower(), x = on_screen(2), y = on_screen(0), port = port })
  last_drawn = iigs.now()
  monitor.tell("text", text)
end)

-- As `see`, but drawing may go on.
function user.glimpse(text, patience)
  local deadline = iigs.now() + (patience or PATIENCE)
  iigs.wait_until(function() return find(text) or iigs.now() > deadline end)
  if find(text) then return end
  user.screenshot("hung")
  error("the screen never showed " .. text)
end

function user.see(text, patience)
  user.glimpse(text, patience)
  iigs.wait_until(function() return iigs.now() > last_drawn + SETTLING_TIME end)
end

function user.can_read(text)
  local function plain(letter) return string.char(letter:byte() & 0x7F) end
  return (monitor.bytes(0xE00400, 0x400):gsub(".", plain)):find(text)
end

function user.read(text)
  while not user.can_read(text) do iigs.sleep(0.5) end
end

function user.point_at(text)
  user.see(text)
  local piece = find(text)
  iigs.move_mouse(piece.x + 6, piece.y - 3)
end

function user.click(text)
  user.point_at(text)
  iigs.mouse_button(true)
  iigs.mouse_button(false)
  iigs.sleep(0.2)
end

function user.choose(menu, item)
  user.point_at(menu)
  iigs.mouse_button(true)
  user.point_at(item)
  iigs.mouse_button(false)
end

function user.screenshot(name)
  manager.machine.video.frameskip = 0
  iigs.sleep(0.25)
  local job = monitor.job()
  iigs.screenshot(("%s/%s-%s"):format(FOLDER, job and job.name or "start", name))
  manager.machine.video.frameskip = monitor.FRAMESKIP
end

function user.await_pages(count) iigs.wait_until(function() return monitor.pages >= count end) end

function user.mend() monitor.tell("mend") end

local awaited = {}

local function on_tool_call()
  local number = monitor.register("X")
  local action = awaited[number]
  awaited[number] = nil
  if action then action() end
end

function user.watch_tools()
  for _, entry in ipairs(TOOL_DISPATCHERS) do monitor.on_read(entry, on_tool_call) end
end

-- Runs `action` at the very moment of the next such call.
function user.on_tool(number, action) awaited[number] = action end

function user.await_tool(number)
  user.on_tool(number, function() end)
  iigs.wait_until(function() return not awaited[number] end)
end
