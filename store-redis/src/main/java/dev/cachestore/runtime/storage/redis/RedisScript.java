package dev.cachestore.runtime.storage.redis;

import io.vertx.redis.client.Command;
import io.vertx.redis.client.Request;

/**
 * What is done to a partition's hash, each as one atomic step. The layout is a stored format.
 *
 * <p>A partition is one hash, with its position among its entries, so Redis can flush or evict only the two together.
 * Its {@code epoch} is new whenever it is begun again: a hash that is filling up has a position too, but is not whole.
 */
enum RedisScript {
    /** With a new epoch, the life of tombstones, and the greatest age to trust. Begins the hash again unless it can be trusted. */
    OPEN("""
            local format, touched = unpack(redis.call('HMGET', hash, 'format', 'touched'))
            if format and format ~= '1' then return redis.error_reply('ERR the store is in format ' .. format) end
            if not format or now() - touched > tonumber(ARGV[3]) then
              redis.call('UNLINK', hash)
              redis.call('HSET', hash, 'format', 1, 'epoch', ARGV[1], 'position', 0, 'resume', 0, 'marked', 0, 'touched', now())
            end
            keep(ARGV[2])
            return state({redis.call('HGET', hash, 'resume')})
            """),

    /** With how many bytes of a value are wanted, then keys. Gives each one's entry, or else its remembered delete. */
    READ("""
            local found = {}
            for i = 2, #ARGV do
              local entry = redis.call('HGET', hash, 'k' .. ARGV[i])
              found[2 * i - 3] = entry and string.sub(entry, 1, ARGV[1])
              found[2 * i - 2] = not entry and redis.call('GET', hash .. ':deleted:' .. ARGV[i])
            end
            return state(found)
            """),

    /**
     * With the epoch and position that were read, the new position, the marker, and then each change as its kind, key and
     * bytes. The kind of a delete is for how long it is remembered. Does nothing if another holder has written since. Says whether it did.
     */
    WRITE("""
            local epoch, position = unpack(redis.call('HMGET', hash, 'epoch', 'position'))
            if epoch ~= ARGV[1] or position ~= ARGV[2] then return state({0}) end
            redis.call('HSET', hash, 'touched', now())
            for i = 5, #ARGV, 3 do
              local deleted = hash .. ':deleted:' .. ARGV[i + 1]
              if ARGV[i] == 'put' then
                redis.call('HSET', hash, 'k' .. ARGV[i + 1], ARGV[i + 2])
                redis.call('DEL', deleted)
              else
                redis.call('SET', deleted, ARGV[i + 2], 'PX', ARGV[i])
                redis.call('HDEL', hash, 'k' .. ARGV[i + 1])
              end
            end
            redis.call('HSET', hash, 'position', ARGV[3], 'marked', ARGV[4])
            return state({1})
            """),

    /** With the epoch, a position that a restart may resume from, whether the copy is caught up, and the life of tombstones. */
    TOUCH("""
            local epoch, position, resume = unpack(redis.call('HMGET', hash, 'epoch', 'position', 'resume'))
            if epoch == ARGV[1] and tonumber(ARGV[2]) <= tonumber(position) then
              if tonumber(ARGV[2]) > tonumber(resume) then redis.call('HSET', hash, 'resume', ARGV[2]) end
              if ARGV[3] == 'true' then redis.call('HSET', hash, 'touched', now()) end
              keep(ARGV[4])
            end
            return state({})
            """),

    /**
     * With a cursor, the length of the longest value to give whole, and how much to give of any other, in a list of
     * one. Gives the next cursor with the server's id, then fields and values, about 128 KiB of them.
     */
    SCAN("""
            local found, cursor, bytes = {''}, ARGV[1], 0
            repeat
              local step = redis.call('HSCAN', hash, cursor, 'COUNT', 8)
              cursor = step[1]
              for _, item in ipairs(step[2]) do
                found[#found + 1] = #item > tonumber(ARGV[2]) and {string.sub(item, 1, ARGV[3])} or item
                bytes = bytes + #item + 32
              end
            until cursor == '0' or bytes > 131072
            found[1] = cursor .. '-' .. string.match(redis.call('INFO', 'server'), 'run_id:(%x+)')
            return state(found)
            """),

    /** With the epoch. */
    DISCARD("""
            if redis.call('HGET', hash, 'epoch') == ARGV[1] then redis.call('UNLINK', hash) end
            return state({})
            """);

    /** The fields of a hash that are not entries. */
    static final int OWN_FIELDS = 6;

    private static final String SHARED = """
            local hash = KEYS[1]
            local function now()
              local time = redis.call('TIME')
              return time[1] * 1000 + math.floor(time[2] / 1000)
            end
            local function keep(life)
              redis.call('PEXPIRE', hash, tonumber(life) > 86400000 and life or 86400000)
            end
            local function state(result)
              local own = redis.call('HMGET', hash, 'epoch', 'position', 'marked')
              return {own[1] or '', own[2] or '0', own[3] or '0', redis.call('HLEN', hash), result}
            end
            """;

    private final String lua;

    RedisScript(String lua) {
        this.lua = SHARED + lua;
    }

    /** The answer is the hash's epoch, position, marker and length, and then the script's own result. */
    Request on(String hash) {
        return Request.cmd(Command.EVAL).arg(lua).arg(1).arg(hash);
    }
}
