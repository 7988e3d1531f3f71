"""Phase two of Swift's calling convention: says which bytes of each value go where.

    swiftcall fuzz --against 'python3 examples/placements.py'
"""
import json
import sys

X86_64 = dict(integers="rdi rsi rdx rcx r8 r9".split(), results="rax rdx rcx r8".split(),
              float="xmm", storage="rax", context="r13", error="r12")
ARM64 = dict(integers=[f"x{n}" for n in range(8)], results=[f"x{n}" for n in range(4)],
             float="v", storage="x8", context="x20", error="x21")
TARGETS = {"x86_64-linux": X86_64, "x86_64-apple": X86_64, "arm64-linux": ARM64, "arm64-apple": ARM64}
FEATURES = """floats pointers classes structs tuples enums optionals closures metatypes existentials
              library-types non-frozen generics inout throws methods initializers accessors ownership""".split()


def scalars(value):
    """(offset, size, is_float) for each register's worth, or None if the value goes by address."""
    floats, words = [], {}
    for leaf in value["leaves"]:
        if leaf["kind"] == "float":
            floats.append((leaf["offset"], leaf["size"], True))
        else:  # Everything else merges into one integer for each 8 bytes.
            for byte in range(leaf["offset"], leaf["offset"] + leaf["size"]):
                words.setdefault(byte // 8, []).append(byte)
    integers = [(used[0], 1 << (used[-1] - used[0]).bit_length(), False) for used in words.values()]
    return None if value["indirect"] or len(floats + integers) > 4 else sorted(floats + integers)


class Places:
    """Hands out registers in order, and then the stack."""

    def __init__(self, integers, float_prefix, slot_size):
        self.free = {False: list(integers), True: [f"{float_prefix}{n}" for n in range(8)]}
        self.slot_size, self.stack = slot_size, 0

    def take(self, size, is_float):
        if self.free[is_float]:
            return self.free[is_float].pop(0)
        size = max(size, self.slot_size)
        self.stack += -self.stack % size + size
        return f"stack+{self.stack - size}"

    def place(self, value, fixed=None):
        parts = scalars(value)
        if parts is None:
            return {"address": fixed or self.take(8, False)}
        return {"pieces": [{"offset": offset, "size": size, "location": fixed or self.take(size, is_float)}
                           for offset, size, is_float in parts]}


def placement(request):
    target, results = TARGETS[request["target"]], request["results"]
    inputs = Places(target["integers"], target["float"], 1 if request["target"] == "arm64-apple" else 8)
    outputs = Places(target["results"], target["float"], 8)

    def place_result(value):
        if scalars(value) is not None:
            return outputs.place(value)
        # An address is an ordinary leading argument when there are too many other results.
        has_own_register = len(results) <= (1 if value["indirect"] else 2)
        return inputs.place(value, has_own_register and target["storage"])

    return {"results": [place_result(value) for value in results],
            "arguments": [inputs.place(value, value["context"] and target["context"])
                          for value in request["arguments"]],
            "error": request["error"] and {"register": target["error"]}}


print(json.dumps({"protocol": 1, "targets": list(TARGETS), "features": FEATURES}), flush=True)
for line in sys.stdin:
    print(json.dumps({"placement": placement(json.loads(line))}), flush=True)
