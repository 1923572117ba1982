-- Runs the caller's script.lua with the table `iigs`. Times are emulated seconds.
--
--   iigs.now()
--   iigs.memory                the 65816's address space, for reads and taps
--   iigs.each_frame(action)
--   iigs.at(time, action)      runs the action as a task
--   iigs.screenshot(name)      writes name.png, 704 x 231 with the screen's border
--   iigs.quit()
--
-- These take time, so only a task can call them.
--
--   iigs.sleep(seconds)
--   iigs.wait_until(condition)
--   iigs.type(text)            "\n" is Return; MAME's codes such as {ESC} work too
--   iigs.command(key)          holds Command (Open Apple) and presses the key
--   iigs.hold(names)           holds these keys down together for a moment, such as "Control"
--   iigs.move_mouse(x, y)      in pixels of the screen, without its border
--   iigs.mouse_button(is_down)
--   iigs.click(x, y)
--
-- An error in any of them makes MAME quit, and the host reports it.

-- MAME runs this file again after a reset.
if iigs then return end

local machine = manager.machine
local tasks, frame_actions = {}, {}

_G.iigs = { memory = machine.devices[":maincpu"].spaces["program"] }

local function leave_file(name, text)
  local file = assert(io.open(name, "w"))
  file:write(text)
  file:close()
end

local function check(succeeded, message)
  if succeeded then return end
  leave_file("script-error", tostring(message))
  iigs.quit()
end

function iigs.now() return machine.time:as_double() end

function iigs.quit() machine:exit() end

function iigs.screenshot(name) machine.screens[":screen"]:snapshot(name .. ".png") end

function iigs.each_frame(action) table.insert(frame_actions, action) end

function iigs.wait_until(condition)
  while not condition() do coroutine.yield() end
end

function iigs.sleep(seconds)
  local time = iigs.now() + seconds
  iigs.wait_until(function() return iigs.now() >= time end)
end

function iigs.at(time, action)
  table.insert(tasks, coroutine.create(function()
    iigs.sleep(time - iigs.now())
    action()
  end))
end

local function input(name)
  for _, port in pairs(machine.ioport.ports) do
    for label, field in pairs(port.fields) do
      if label:find(name) then return field end
    end
  end
  error("this MAME has no input named " .. name)
end

-- MAME's IIGS keyboard has the two cases the wrong way round.
local function swap_case(text)
  local in_code = false
  return (text:gsub(".", function(letter)
    in_code = letter == "{" or (in_code and letter ~= "}")
    if in_code then return letter end
    return letter:find("%l") and letter:upper() or letter:lower()
  end))
end

function iigs.type(text)
  machine.natkeyboard:post_coded((swap_case(text):gsub("\n", "{ENTER}")))
  iigs.wait_until(function() return not machine.natkeyboard.is_posting end)
  iigs.sleep(0.2)
end

function iigs.command(key)
  input("Open Apple"):set_value(1)
  iigs.sleep(0.2)
  iigs.type(key)
  input("Open Apple"):set_value(0)
  iigs.sleep(0.2)
end

function iigs.hold(names)
  for _, value in ipairs { 1, 0 } do
    for _, name in ipairs(names) do
      input(name):set_value(value)
      iigs.sleep(0.1)
    end
  end
end

-- A script cannot set one of MAME's mouse axes without also pressing the button. So it makes the
-- mouse speak up by toggling the spare button, and replaces the two bytes that the firmware reads.
local MOUSE_DATA, MOUSE_STEP, MOUSE_TRIES = 0xC024, 60, 100
local mouse = { unread = {}, spare_button = 0, is_down = false }

local function mouse_report(dx, dy)
  if not mouse.taps then
    mouse.taps = {}
    for i, bank in ipairs { 0x000000, 0x010000, 0xE00000, 0xE10000 } do
      local address = bank + MOUSE_DATA
      mouse.taps[i] = iigs.memory:install_read_tap(address, address, "mouse", function()
        return table.remove(mouse.unread, 1)
      end)
    end
  end
  mouse.unread = { dx & 0x7F | 0x80, dy & 0x7F | (mouse.is_down and 0 or 0x80) }
  mouse.spare_button = 1 - mouse.spare_button
  input("Mouse Button 1"):set_value(mouse.spare_button)
  iigs.sleep(0.1)
end

-- A mouse reports only movement, so steer by where the firmware says that it is.
local mouse_position = machine.system.name == "apple2gsr1"
  and { x = { 0xE0047C, 0xE0057C }, y = { 0xE004FC, 0xE005FC } }
  or { x = { 0xE10190, 0xE10192 }, y = { 0xE10191, 0xE10193 } }

local function step_towards(target, low, high)
  local position = iigs.memory:read_u8(low) | iigs.memory:read_u8(high) << 8
  return math.max(-MOUSE_STEP, math.min(MOUSE_STEP, target - position))
end

function iigs.move_mouse(x, y)
  for _ = 1, MOUSE_TRIES do
    local dx = step_towards(x, table.unpack(mouse_position.x))
    local dy = step_towards(y, table.unpack(mouse_position.y))
    -- The pause lets a menu highlight the item under the pointer.
    if dx == 0 and dy == 0 then return iigs.sleep(0.5) end
    mouse_report(dx, dy)
  end
  error(("the mouse did not reach %d, %d"):format(x, y))
end

function iigs.mouse_button(is_down)
  mouse.is_down = is_down
  mouse_report(0, 0)
end

function iigs.click(x, y)
  iigs.move_mouse(x, y)
  iigs.mouse_button(true)
  iigs.mouse_button(false)
end

local function run_tasks()
  for _, task in ipairs(tasks) do
    if coroutine.status(task) == "suspended" then check(coroutine.resume(task)) end
  end
end

emu.register_frame_done(function()
  for _, action in ipairs(frame_actions) do check(pcall(action)) end
  run_tasks()
end)

local on_stop = emu.add_machine_stop_notifier or emu.register_stop
iigs.stop_subscription = on_stop(function() leave_file("stopped", "") end)

check(pcall(function() assert(loadfile("script.lua", "t", _ENV))() end))
