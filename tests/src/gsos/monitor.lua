-- Watches the jobs application and the serial line, and tells monitor.rs what happens.
-- boot.rs has set FOLDER, START_LIMIT and JOBS.

monitor = { taps = {} } -- The collector removes a tap that nothing holds.

local memory = iigs.memory
local TICKS = 0xE100DC
local events = assert(io.open(FOLDER .. "/events.pipe", "w"))
local answers = assert(io.open(FOLDER .. "/answers.pipe", "r"))
local job_number, deadline, tasks_running = 0, START_LIMIT, 0
local memory_at_start, peak_memory = 0, 0

-- Drawing frames that nobody sees takes much of MAME's time. user.screenshot turns it back on.
monitor.FRAMESKIP = 10
manager.machine.video.frameskip = monitor.FRAMESKIP

function monitor.register(name) return manager.machine.devices[":maincpu"].state[name].value end

function monitor.word(address) return memory:read_u8(address) | memory:read_u8(address + 1) << 8 end

function monitor.set_byte(address, value) memory:write_u8(address, value) end

function monitor.pointer(address) return monitor.word(address) | memory:read_u8(address + 2) << 16 end

function monitor.bytes(address, size)
  local bytes = {}
  for i = 1, size do bytes[i] = string.char(memory:read_u8(address + i - 1)) end
  return table.concat(bytes)
end

-- MAME only logs an error in a tap, so hand it to a task, whose errors end the run.
function monitor.guarded(action)
  return function(...)
    local succeeded, result = pcall(action, ...)
    if succeeded then return result end
    iigs.at(0, function() error(result) end)
  end
end

function monitor.on_write(first, last, action)
  table.insert(monitor.taps, memory:install_write_tap(first, last, "monitor", monitor.guarded(action)))
end

function monitor.on_read(address, action)
  table.insert(monitor.taps, memory:install_read_tap(address, address, "monitor", monitor.guarded(action)))
end

-- The emulation stands still until the host has run the printer up to now, and counted its pages.
function monitor.tell(name, bytes)
  local digits = (bytes or ""):gsub(".", function(byte) return ("%02X"):format(byte:byte()) end)
  events:write(("%.6f\t%s\t%s\n"):format(iigs.now(), name, digits))
  events:flush()
  monitor.pages = tonumber(answers:read())
end

function monitor.tell_number(name, number) monitor.tell(name, string.pack("<I4", number)) end

-- Runs `action` as a coroutine that can call emu.wait, which is finer than a frame.
local timed = {}
function monitor.start_timed(action)
  local thread
  thread = coroutine.create(function()
    monitor.guarded(action)()
    timed[thread] = nil
  end)
  timed[thread] = true
  coroutine.resume(thread)
end

-- Calls visit(address, size, attributes) for each of the Memory Manager's blocks.
function monitor.each_block(visit)
  local USED_LIST, ATTRIBUTES, SIZE, NEXT = 0xE11600, 4, 8, 16
  local handle = monitor.pointer(USED_LIST)
  while handle ~= 0 do
    visit(monitor.pointer(handle), monitor.pointer(handle + SIZE), monitor.word(handle + ATTRIBUTES))
    handle = monitor.pointer(handle + NEXT)
  end
end

local function unpurgeable_memory()
  local LOCKED, PURGE_LEVEL = 0x8000, 0x0300
  local total = 0
  monitor.each_block(function(_, size, attributes)
    if attributes & LOCKED ~= 0 or attributes & PURGE_LEVEL == 0 then total = total + size end
  end)
  return total
end

-- Jobs

function monitor.job() return JOBS[job_number] end

function monitor.begin_job()
  -- A driver takes a document within 5 seconds of another for more of the same job, but each job
  -- here has a new printer. Moving the clock on is quicker than waiting.
  if job_number > 0 then memory:write_u32(TICKS, memory:read_u32(TICKS) + 600) end
  job_number, peak_memory = job_number + 1, 0
  memory_at_start = unpurgeable_memory()
  deadline = iigs.now() + monitor.job().limit
  user.forget()
  monitor.tell("begin job")
end

function monitor.end_job()
  iigs.sleep(0.05) -- for the last bytes to leave
  monitor.tell_number("peak memory", peak_memory)
  monitor.tell("end job")
end

function monitor.start_task(action)
  tasks_running = tasks_running + 1
  iigs.at(0, function()
    action()
    tasks_running = tasks_running - 1
  end)
end

-- An alert that no task is there to answer would only run out the job's time.
function monitor.expect_user()
  if tasks_running == 0 then deadline = iigs.now() + 2 end
end

local TICK = 0.25
iigs.at(0, function()
  while iigs.now() < deadline do
    monitor.tell("tick")
    iigs.sleep(TICK)
  end
  user.screenshot("hung")
  local ticks = monitor.word(TICKS)
  iigs.sleep(TICK)
  error(("the job did not end; the processor is at $%06X, and ticks %s"):format(monitor.register("PC"),
    monitor.word(TICKS) == ticks and ("have stopped, with $%02X in $C041 and $%02X in $C046"):format(
      memory:read_u8(0xE0C041), memory:read_u8(0xE0C046)) or "go on"))
end)

-- The application: see interpreter.rs and hooks.s

local CUE, SCRIPT_ADDRESS, IDLE_SIGNAL, RENDERER_SIGNAL = 0xE0C0A0, 0xE0C0A2, 0xE0C0A6, 0xE0C0A8
local written = {}

monitor.on_write(CUE, RENDERER_SIGNAL, function(address, byte)
  written[address] = byte
  if address == CUE + 1 then
    local cue = byte << 8 | written[CUE]
    JOBS[cue == 0 and job_number + 1 or job_number].cues[cue + 1]()
  elseif address == IDLE_SIGNAL then
    monitor.tell("idle")
  elseif address == RENDERER_SIGNAL then
    local FONT_ID = 13 -- past two return addresses, the result's pointer and the scale word
    monitor.tell("renderer", monitor.bytes(monitor.register("S") + FONT_ID, 4))
  end
end)

monitor.on_read(CUE, function() return math.min(tasks_running, 1) end)

function monitor.script()
  return written[SCRIPT_ADDRESS] | written[SCRIPT_ADDRESS + 1] << 8 | written[SCRIPT_ADDRESS + 2] << 16
end

function monitor.note(name, offset, size)
  monitor.tell(name, offset and monitor.bytes(monitor.script() + offset, size))
end

-- GS/OS gives an application 4 KB of stack.
local PAINTED_STACK, PAINT = 3072, 0xA5

function monitor.paint_stack()
  local top = monitor.register("S")
  for depth = 0, PAINTED_STACK - 1 do memory:write_u8(top - depth, PAINT) end
end

function monitor.measure_stack()
  local top, depth = monitor.register("S"), PAINTED_STACK
  while depth > 0 and memory:read_u8(top - depth + 1) == PAINT do depth = depth - 1 end
  monitor.tell_number("stack", depth)
end

-- The serial line

-- A byte waits for the one before it, then takes 191 microseconds itself.
local TIME_TO_ARRIVE = 0.0005
-- `?` is a query too, but it is common in data. As a query it closely follows another.
local IDENTIFY, IDENTIFY_WITHIN = string.byte("?"), 16
local ffs, since_query = 0, math.huge

local function on_byte_sent(_, byte)
  local is_immediate = ffs >= 3 and byte ~= 0xFF
  ffs = byte == 0xFF and ffs + 1 or 0
  since_query = is_immediate and 0 or since_query + 1
  if is_immediate and byte == string.byte("B") then
    peak_memory = math.max(peak_memory, unpurgeable_memory() - memory_at_start)
  end
  if is_immediate or (byte == IDENTIFY and since_query < IDENTIFY_WITHIN) then
    monitor.start_timed(function()
      emu.wait(TIME_TO_ARRIVE)
      monitor.tell("tick")
    end)
  end
end

for _, bank in ipairs { 0x000000, 0x010000, 0xE00000, 0xE10000 } do
  monitor.on_write(bank + 0xC03A, bank + 0xC03B, on_byte_sent)
end
