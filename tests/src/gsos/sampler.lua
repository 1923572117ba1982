-- Samples what the processor is doing, for a profile of our driver.

sampler = {}

-- Not a multiple of a byte's or a frame's time.
local INTERVAL = 0.000997
local STACK_SEARCHED, IO_SPACE = 1024, 0xC000
local LDX, JSL, RTL, DISPATCHER = 0xA2, 0x22, 0x6B, 0xE10000
local counts, segments

local function byte(address) return iigs.memory:read_u8(address) end

-- The segment's index over the offset, if the address is in the driver's code.
local function in_driver(address)
  for _, code in ipairs(segments) do
    local offset = address - code.start
    if offset >= 0 and offset < code.size then return code.index << 16 | offset end
  end
end

-- The innermost call out of the driver that is still on the stack: a tool's number, or else the
-- driver's routine that made it.
local function call_in_progress()
  local top = monitor.register("S")
  for at = top + 1, math.min(top + STACK_SEARCHED, IO_SPACE - 3) do
    local last = monitor.pointer(at)
    local place = in_driver(last - 6) and in_driver(last)
    if place then
      if byte(last - 3) == JSL and monitor.pointer(last - 2) == DISPATCHER and byte(last - 6) == LDX then
        return "tool " .. monitor.word(last - 5)
      elseif byte(last - 3) == JSL or byte(last) == RTL then
        return "call " .. place
      end
    end
  end
  return "outside 0"
end

local function place_now()
  local INTERRUPTS_MASKED = 0x04
  local place = in_driver(monitor.register("PC"))
  if place then return "code " .. place end
  if monitor.register("P") & INTERRUPTS_MASKED ~= 0 then return "interrupt 0" end
  return call_in_progress()
end

-- The driver's segments of code are known by the sizes of their blocks.
function sampler.start(indexes_by_size)
  segments = {}
  monitor.each_block(function(start, size)
    local index = indexes_by_size[size]
    if index then table.insert(segments, { start = start, size = size, index = index }) end
  end)
  assert(segments[1], "the driver is not in memory")
  counts = {}
  monitor.start_timed(function()
    while counts do
      local place = place_now()
      counts[place] = (counts[place] or 0) + 1
      emu.wait(INTERVAL)
    end
  end)
end

function sampler.stop()
  for place, count in pairs(counts) do monitor.tell("samples", place .. " " .. count) end
  counts = nil
end
