// The standard containers with signed sizes, and the way out of a kernel: a C++ exception.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <iterator>
#include <map>
#include <stdexcept>
#include <tuple>
#include <unordered_set>
#include <vector>

namespace lcg {

template <class T> struct Vector : std::vector<T> {
    int64_t size() const { return static_cast<int64_t>(std::vector<T>::size()); }
    void sort() { std::sort(this->begin(), this->end()); }
    // As a heap, whose least item is the first.
    void push(T item) {
        this->push_back(item);
        std::push_heap(this->begin(), this->end(), is_after);
    }
    void pop() {
        std::pop_heap(this->begin(), this->end(), is_after);
        this->pop_back();
    }
    static bool is_after(const T &one, const T &other) { return other < one; }
};

struct Buffer {
    const void *data;
    int64_t bytes;
};

// Read-only items in memory that Python owns.
template <class T> struct Span {
    T *items = nullptr;
    int64_t count = 0;
    void view(Buffer buffer) {
        items = static_cast<T *>(const_cast<void *>(buffer.data));
        count = buffer.bytes / static_cast<int64_t>(sizeof(T));
    }
    int64_t size() const { return count; }
    T &operator[](int64_t index) const {
#ifdef CCTCSP_DEBUG
        if (index < 0 || index >= count) abort();
#endif
        return items[index];
    }
};

struct Keyed {
    int64_t key, tie, item;
    bool operator<(const Keyed &other) const {
        return std::tie(key, tie, item) < std::tie(other.key, other.tie, other.item);
    }
};

struct KeySet : std::unordered_set<int64_t> {
    bool add(int64_t key) { return insert(key).second; }
};

// Stretches of time [start, end) that neither overlap nor touch.
struct Stretches {
    std::map<int64_t, int64_t> end_of;
    void clear() { end_of.clear(); }
    void add(int64_t start, int64_t end) {
        auto next = end_of.upper_bound(start);
        if (next != end_of.begin() && std::prev(next)->second >= start) start = (--next)->first;
        for (; next != end_of.end() && next->first <= end; next = end_of.erase(next))
            end = std::max(end, next->second);
        end_of.emplace_hint(next, start, end);
    }
    // The end of the first stretch that meets [start, end), or else `start`.
    int64_t skip(int64_t start, int64_t end) const {
        auto next = end_of.upper_bound(start);
        if (next != end_of.begin() && std::prev(next)->second > start) return (--next)->second;
        return next != end_of.end() && next->first < end ? next->second : start;
    }
};

// Cython turns these into OverflowError and RuntimeError, and std::bad_alloc into MemoryError.
inline void give_up(const char *reason) { throw std::overflow_error(reason); }
inline void report_fault(const char *fault) { throw std::logic_error(fault); }
inline int catching(int (*work)(void *), void *argument) { return work(argument); }

}  // namespace lcg
