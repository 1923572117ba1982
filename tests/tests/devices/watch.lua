-- Logs the steps of tests/programs/devices, and plays a slow Spinwriter's ready line.
-- The host defines SIGNALS, and `before`: for some steps, a function to run as the step begins.

local log = assert(io.open("steps.log", "w"))
local step, began, report, sent = 0, 0, "", 0

-- With `port` set to a command register's address, the printer there takes 55 bytes a second.
spinwriter = { port = nil, online = true, held = 0, time = 0 }

local function print_until_now()
  local printed = spinwriter.online and (iigs.now() - spinwriter.time) * 55 or 0
  spinwriter.held, spinwriter.time = math.max(0, spinwriter.held - printed), iigs.now()
end

local signals = {
  [0] = function()
    step, began, report, sent = step + 1, iigs.now(), "", 0
    print_until_now()
    if before[step] then before[step]() end
  end,
  function()
    log:write(("step %f %d %s\n"):format(iigs.now() - began, sent, report))
    log:flush()
  end,
  function(byte) report = report .. ("%02X"):format(byte) end,
  iigs.quit,
}

-- Global, or the collector would remove them.
taps = {
  iigs.memory:install_write_tap(SIGNALS, SIGNALS + 3, "signals", function(address, byte)
    signals[address - SIGNALS](byte)
  end),
  iigs.memory:install_read_tap(SIGNALS + 4, SIGNALS + 4, "steps", function() return step end),
  iigs.memory:install_write_tap(0xE0C03A, 0xE0C03B, "data", function(address)
    sent = sent + 1
    if address - 2 ~= spinwriter.port then return end
    print_until_now()
    spinwriter.held = spinwriter.held + 1
    log:write(("byte %f\n"):format(iigs.now()))
  end),
  iigs.memory:install_read_tap(0xE0C038, 0xE0C039, "ready", function(address, status)
    if address ~= spinwriter.port then return end
    print_until_now()
    if not spinwriter.online or spinwriter.held > 224 then return status & ~0x20 end
  end),
}
