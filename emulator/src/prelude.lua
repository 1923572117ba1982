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
  machine.natkeyboard:post_coded(swap_case(text))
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

-- The mouse reports only movement, so steer by where the system's firmware says that it is.
local mouse_axes = machine.system.name == "apple2gsr1" and {
  { name = "Mouse X", low = 0xE0047C, high = 0xE0057C, counter = 0 },
  { name = "Mouse Y", low = 0xE004FC, high = 0xE005FC, counter = 0 },
} or {
  { name = "Mouse X", low = 0xE10190, high = 0xE10192, counter = 0 },
  { name = "Mouse Y", low = 0xE10191, high = 0xE10193, counter = 0 },
}
local MOUSE_STEP, MOUSE_TRIES = 24, 200

local function steer(axis, target)
  local position = iigs.memory:read_u8(axis.low) | iigs.memory:read_u8(axis.high) << 8
  local step = math.max(-MOUSE_STEP, math.min(MOUSE_STEP, target - position))
  axis.counter = (axis.counter + step) % 256
  input(axis.name):set_value(axis.counter)
  return step == 0
end

function iigs.move_mouse(x, y)
  for _ = 1, MOUSE_TRIES do
    local at_x, at_y = steer(mouse_axes[1], x), steer(mouse_axes[2], y)
    if at_x and at_y then return end
    iigs.sleep(0.06)
  end
  error(("the mouse did not reach %d, %d"):format(x, y))
end

function iigs.mouse_button(is_down)
  input("Mouse Button 0"):set_value(is_down and 1 or 0)
  iigs.sleep(0.15)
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
