-- What other programs do to the machine, and the checks that it has come to no harm.

mischief = {}

local memory = iigs.memory
local TICKS, EMULATION_STACK, JUMP_LONG = 0xE100DC, 0x010100, 0x5C
local VECTORS = { 0xE10000, 0xE10004, 0xE10010, 0xE10030, 0xE100A8, 0xE100B0 }

local function copy(from, to) for i = 0, 3 do memory:write_u8(to + i, memory:read_u8(from + i)) end end

-- Points a vector at `handler`, and keeps what it held at `saved`. With no handler, all is passed on.
function mischief.hook(vector, saved, handler)
  copy(vector, saved)
  local jump = (handler or saved) << 8 | JUMP_LONG
  for i = 0, 3 do memory:write_u8(vector + i, jump >> 8 * i & 0xFF) end
end

function mischief.unhook(vector, saved) copy(saved, vector) end

-- Leaves interrupts less and less of their page of stack, as a deeply nested desk accessory would.
function mischief.squeeze_stack(least)
  local usual = memory:read_u8(EMULATION_STACK)
  local is_due = false
  -- The interrupt manager puts the byte back, so it is changed only from the application's loop.
  local top = usual
  local tap = memory:install_read_tap(0xE0C0A0, 0xE0C0A0, "squeeze", function()
    if is_due then memory:write_u8(EMULATION_STACK, top) end
    is_due = false
  end)
  for next_top = math.min(usual, 0xF0), least, -2 do
    top, is_due = next_top, true
    iigs.sleep(0.05)
  end
  top, is_due = usual, true
  iigs.wait_until(function() return not is_due end)
  tap:remove()
end

function mischief.visit_control_panel(seconds)
  iigs.hold({ "Open Apple", "Control", "Esc" })
  user.read("Desk Accessories")
  iigs.type("\n")
  iigs.sleep(seconds)
  iigs.type("{ESC}\n") iigs.sleep(0.3)
  iigs.type("{ESC}\n") iigs.sleep(0.3)
end

-- Someone is always there to see to the printer when an alert asks.
function monitor.expect_user() end

iigs.at(8, function()
  while true do
    iigs.sleep(0.2)
    if user.find("^continue$") or user.can_read("Return: Continue") then
      iigs.sleep(0.5) user.mend() iigs.type("\n") iigs.sleep(0.3) user.forget()
    end
  end
end)

-- The init patches the tool dispatcher for as long as it has work.
local dispatcher_at_rest
function mischief.await_end(pages)
  iigs.wait_until(function() return monitor.pages >= pages and monitor.bytes(VECTORS[1], 4) == dispatcher_at_rest end)
end

function mischief.note_vectors()
  local all = ""
  dispatcher_at_rest = monitor.bytes(VECTORS[1], 4)
  for _, vector in ipairs(VECTORS) do all = all .. monitor.bytes(vector, 4) end
  monitor.tell("vectors", all)
end

function mischief.note_ticks()
  local before = memory:read_u32(TICKS)
  iigs.sleep(1)
  monitor.tell_number("ticks", memory:read_u32(TICKS) - before)
end

-- A stack that has left its page writes over the zero page.
iigs.at(8, function()
  monitor.on_write(0x0000C0, 0x0000FF, function()
    local stack = monitor.register("S")
    assert(stack >= 0x100, ("the stack has overflowed to $%04X, at $%06X"):format(stack, monitor.register("PC")))
  end)
end)
