-- Samples what the processor is doing, for a profile of our driver.

sampler = {}

-- Not a multiple of a byte's or a frame's time.
local INTERVAL = 0.000997
local STACK_SEARCHED, IO_SPACE = 1024, 0xC000
local LDX, JSL, RTL, DISPATCHER = 0xA2, 0x22, 0x6B, 0xE10000
local counts

local function byte(address) return iigs.memory:read_u8(address) end

-- The innermost call out of the driver that is still on the stack: a tool's number, or else the
-- driver's routine that made it.
local function call_in_progress(code, size)
  local top = monitor.register("S")
  for at = top + 1, math.min(top + STACK_SEARCHED, IO_SPACE - 3) do
    local last = byte(at + 2) == code >> 16 and monitor.pointer(at) or 0
    if last >= code + 6 and last < code + size then
      if byte(last - 3) == JSL and monitor.pointer(last - 2) == DISPATCHER and byte(last - 6) == LDX then
        return "tool " .. monitor.word(last - 5)
      elseif byte(last - 3) == JSL or byte(last) == RTL then
        return "call " .. last - code
      end
    end
  end
  return "outside 0"
end

local function place_now(code, size)
  local INTERRUPTS_MASKED = 0x04
  local offset = monitor.register("PC") - code
  if offset >= 0 and offset < size then return "code " .. offset end
  if monitor.register("P") & INTERRUPTS_MASKED ~= 0 then return "interrupt 0" end
  return call_in_progress(code, size)
end

-- The driver's code is known by the size of its block.
function sampler.start(code_size)
  local code
  monitor.each_block(function(address, size) if size == code_size then code = address end end)
  assert(code, "the driver is not in memory")
  counts = {}
  monitor.start_timed(function()
    while counts do
      local place = place_now(code, code_size)
      counts[place] = (counts[place] or 0) + 1
      emu.wait(INTERVAL)
    end
  end)
end

function sampler.stop()
  for place, count in pairs(counts) do monitor.tell("samples", place .. " " .. count) end
  counts = nil
end
