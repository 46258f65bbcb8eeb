-- NodeMCU's modules for its VM on a PC, which has none. real-vm.ts plays the clock, the air and SHA-256.
-- A message is a letter and two strings, each after its length. It is run with the VM's own size, the heap's, and
-- whether the program is in the flash code store, which is played by code that is loaded first and not counted.
local bareBytes, heapBytes, isStored = ...
local nowMs, peakBytes, ownBytes, loads = 0, 0, 0, 0
local listeners, timers, tasks = {}, {}, {}
local stored = isStored and assert(loadfile("levee.lua")) or nil

local function post(kind, a, b)
  io.write(kind, string.pack(">I2", #a), a, string.pack(">I2", #b), b)
end
local function text()
  local length = string.unpack(">I2", io.read(2))
  return length > 0 and io.read(length) or ""
end
local function take()
  io.flush()
  local kind = io.read(1)
  if kind then return kind, text(), text() end
end
local function usedBytes() return math.floor(collectgarbage("count") * 1024) - ownBytes end
local function sample() peakBytes = math.max(peakBytes, usedBytes()) end
local function nothing() end

local Hasher = {}
Hasher.__index = Hasher
function Hasher:update(message) self[2] = message end
function Hasher:finalize()
  post("h", self[1], self[2])
  return (select(2, take()))
end
crypto = { new_hmac = function(_, key) return setmetatable({ key, "" }, Hasher) end }

local Timer = {}
Timer.__index = Timer
function Timer:unregister()
  self.task = nil
  for i = #timers, 1, -1 do if timers[i] == self then table.remove(timers, i) end end
end
function Timer:alarm(intervalMs, _, task) self.intervalMs, self.dueMs, self.task = intervalMs, nowMs + intervalMs, task end
tmr = { create = function() timers[#timers + 1] = setmetatable({}, Timer) return timers[#timers] end, wdclr = nothing }

-- The seconds are those of a board that has run for 24.8 days, so its milliseconds pass 2^31 on the way.
time = { get = function() return 2147470 + nowMs // 1000, nowMs % 1000 * 1000 end }
node = { heap = function() return heapBytes - usedBytes() end, stripdebug = nothing, LFS = { get = function() return stored end } }
node.task = { post = function(_, task) tasks[#tasks + 1] = task end }
sodium = { random = { uniform = function(bound) return math.random(bound) - 1 end, buf = function(n) return ("r"):rep(n) end } }
wifi = { mode = nothing, start = nothing, stop = nothing, ap = { config = nothing }, sta = { powersave = nothing } }
gpio, file = { config = nothing, write = nothing, read = nothing }, { exists = nothing }
espnow = { start = nothing, stop = nothing, addpeer = nothing, delpeer = nothing }
function espnow.on(event, listener) listeners[event] = listener end
function espnow.send(mac, data) post("s", mac, data) end
console = { mode = nothing, on = function(_, _, listener) listeners.data = listener end }
function console.write(line) post("p", line, "") end

-- What node.stripdebug(3) does on a board is a setting of the VM's build here.
local compile = load
function load(...)
  local chunk, fault = compile(...)
  loads = loads + 1
  sample()
  return chunk, fault
end

local function receive(src, data)
  if listeners.receive then listeners.receive({ src = src, dst = "ff:ff:ff:ff:ff:ff", rssi = -50, data = data }) end
end
local obey = {
  f = receive,
  -- A burst, all of which is handed over before any task of low priority runs.
  b = function(count, data) for _ = 1, tonumber(count) do receive("02:00:00:00:00:09", data:sub(1, -2) .. "x") end end,
  r = function(mac, status) listeners.sent(mac, status == "1" and 1 or nil) end,
  c = function(line) for i = 1, #line do listeners.data(line:sub(i, i)) end end,
  t = function(ms)
    nowMs = tonumber(ms)
    for _, timer in ipairs({ table.unpack(timers) }) do
      if timer.task and timer.dueMs <= nowMs then
        timer.dueMs = nowMs + timer.intervalMs
        timer.task()
      end
    end
  end,
}

collectgarbage()
ownBytes = usedBytes() - bareBytes
debug.sethook(sample, "", 500)
dofile("init.lua")
while true do
  while tasks[1] do table.remove(tasks, 1)() end
  post("d", tostring(peakBytes), tostring(loads))
  local kind, a, b = take()
  if not kind then break end
  obey[kind](a, b)
end
