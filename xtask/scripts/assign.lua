-- For wrk: each request numbers a new title, under a key of its own.
-- Its arguments are a token and a name for the run.

local token, run
local count = 0

function init(args)
  token, run = args[1], args[2]
end

function request()
  count = count + 1
  local key = "Load " .. run .. " " .. count
  local headers = {
    ["Authorization"] = "Bearer " .. token,
    ["Content-Type"] = "application/json",
    ["Idempotency-Key"] = key,
  }
  local body = '{"registrant":"1","title":{"title":"' .. key .. '","languages":["eng"]},'
    .. '"forms":["paperback"],"product":{"date":"2030"}}'
  return wrk.format("POST", "/api/v1/assignments", headers, body)
end
