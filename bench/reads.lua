-- For wrk: reads random keys, and checks every answer.
-- Arguments: the file of all values, their count, and what the server answers (value, quoted or constant).
local ffi = require("ffi")
ffi.cdef([[
  int open(const char *path, int flags);
  const char *mmap(void *at, size_t length, int protection, int flags, int file, long offset);
  int memcmp(const void *a, const void *b, size_t length);
]])

local KEY, VALUE = 16, 100
local READ, SHARED_AND_POPULATED = 1, 0x8001
local threads, values, count, quote, constant, tail = {}, nil, nil, nil, nil, nil
-- By key, while it is asked for. A value begins with its key.
local index, unanswered = {}, {}
right, wrong = 0, 0

function setup(thread)
  table.insert(threads, thread)
end

function init(arguments)
  count = tonumber(arguments[2])
  values = ffi.C.mmap(nil, count * VALUE, READ, SHARED_AND_POPULATED, ffi.C.open(arguments[1], 0), 0)
  quote = arguments[3] == "quoted" and 1 or 0
  constant = arguments[3] == "constant" and ffi.string(values, VALUE)
  tail = " HTTP/1.1\r\nHost: " .. wrk.host .. "\r\n\r\n"
  math.randomseed(os.time())
end

function request()
  local i = math.random(0, count - 1)
  local key = ffi.string(values + i * VALUE, KEY)
  if not constant then
    index[key], unanswered[key] = i, (unanswered[key] or 0) + 1
  end
  return "GET " .. wrk.path .. key .. tail
end

local function isAskedFor(body)
  local key = body:sub(1 + quote, KEY + quote)
  local i = index[key]
  if not i then
    return false
  end
  unanswered[key] = unanswered[key] - 1
  if unanswered[key] == 0 then
    index[key], unanswered[key] = nil, nil
  end
  return #body == VALUE + 2 * quote and ffi.C.memcmp(ffi.cast("const char *", body) + quote, values + i * VALUE, VALUE) == 0
end

function response(status, _, body)
  if status == 200 and (body == constant or isAskedFor(body)) then
    right = right + 1
  else
    wrong = wrong + 1
  end
end

function done(summary)
  local errors = summary.errors
  print("wrong=" .. threads[1]:get("wrong") + errors.connect + errors.read + errors.write + errors.timeout)
  print("seconds=" .. summary.duration / 1e6)
  print("right=" .. threads[1]:get("right"))
end
