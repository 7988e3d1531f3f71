// Relocation numbers and formulas, from the x86-64 psABI and from "ELF for the Arm 64-bit Architecture".

import type { Architecture } from "../architecture.js";
import {
  ADR,
  ADRP,
  BRANCH14,
  BRANCH26,
  type Field,
  moveWide,
  OFFSET12,
  OFFSET19,
  PAGE_OFFSET,
  WORD64,
  word,
} from "./fields.js";
import type { Origin, RelocationType, Target } from "./object-file.js";

type Row = readonly [number: number, name: string, target: Target, origin: Origin, field: Field];

function table(prefix: string, rows: readonly Row[]): ReadonlyMap<number, RelocationType> {
  return new Map(
    rows.map(([number, name, target, origin, field]) => [number, { name: prefix + name, target, origin, field }]),
  );
}

const SIGNED32 = word(4, "signed");

export const ELF_RELOCATIONS: Readonly<Record<Architecture, ReadonlyMap<number, RelocationType>>> = {
  x86_64: table("R_X86_64_", [
    [1, "64", "symbol", "zero", WORD64],
    [2, "PC32", "symbol", "place", SIGNED32],
    [3, "GOT32", "got-entry", "got", SIGNED32],
    [4, "PLT32", "callee", "place", SIGNED32],
    [9, "GOTPCREL", "got-entry", "place", SIGNED32],
    [10, "32", "symbol", "zero", word(4, "unsigned")],
    [11, "32S", "symbol", "zero", SIGNED32],
    [12, "16", "symbol", "zero", word(2, "either")],
    [13, "PC16", "symbol", "place", word(2, "signed")],
    [14, "8", "symbol", "zero", word(1, "either")],
    [15, "PC8", "symbol", "place", word(1, "signed")],
    [24, "PC64", "symbol", "place", WORD64],
    [25, "GOTOFF64", "symbol", "got", WORD64],
    [26, "GOTPC32", "got", "place", SIGNED32],
    [27, "GOT64", "got-entry", "got", WORD64],
    [28, "GOTPCREL64", "got-entry", "place", WORD64],
    [29, "GOTPC64", "got", "place", WORD64],
    [30, "GOTPLT64", "got-entry", "got", WORD64],
    [31, "PLTOFF64", "callee", "got", WORD64],
    [41, "GOTPCRELX", "got-entry", "place", SIGNED32],
    [42, "REX_GOTPCRELX", "got-entry", "place", SIGNED32],
    [43, "CODE_4_GOTPCRELX", "got-entry", "place", SIGNED32],
  ]),
  arm64: table("R_AARCH64_", [
    [257, "ABS64", "symbol", "zero", WORD64],
    [258, "ABS32", "symbol", "zero", word(4, "either")],
    [259, "ABS16", "symbol", "zero", word(2, "either")],
    [260, "PREL64", "symbol", "place", WORD64],
    [261, "PREL32", "symbol", "place", SIGNED32],
    [262, "PREL16", "symbol", "place", word(2, "signed")],
    [263, "MOVW_UABS_G0", "symbol", "zero", moveWide(0, "highest")],
    [264, "MOVW_UABS_G0_NC", "symbol", "zero", moveWide(0, "lower")],
    [265, "MOVW_UABS_G1", "symbol", "zero", moveWide(1, "highest")],
    [266, "MOVW_UABS_G1_NC", "symbol", "zero", moveWide(1, "lower")],
    [267, "MOVW_UABS_G2", "symbol", "zero", moveWide(2, "highest")],
    [268, "MOVW_UABS_G2_NC", "symbol", "zero", moveWide(2, "lower")],
    [269, "MOVW_UABS_G3", "symbol", "zero", moveWide(3, "highest")],
    [273, "LD_PREL_LO19", "symbol", "place", OFFSET19],
    [274, "ADR_PREL_LO21", "symbol", "place", ADR],
    [275, "ADR_PREL_PG_HI21", "symbol", "place-page", ADRP],
    [276, "ADR_PREL_PG_HI21_NC", "symbol", "place-page", ADRP],
    [277, "ADD_ABS_LO12_NC", "symbol", "zero", PAGE_OFFSET],
    [278, "LDST8_ABS_LO12_NC", "symbol", "zero", PAGE_OFFSET],
    [279, "TSTBR14", "callee", "place", BRANCH14],
    [280, "CONDBR19", "callee", "place", OFFSET19],
    [282, "JUMP26", "callee", "place", BRANCH26],
    [283, "CALL26", "callee", "place", BRANCH26],
    [284, "LDST16_ABS_LO12_NC", "symbol", "zero", PAGE_OFFSET],
    [285, "LDST32_ABS_LO12_NC", "symbol", "zero", PAGE_OFFSET],
    [286, "LDST64_ABS_LO12_NC", "symbol", "zero", PAGE_OFFSET],
    [299, "LDST128_ABS_LO12_NC", "symbol", "zero", PAGE_OFFSET],
    [309, "GOT_LD_PREL19", "got-entry-of-sum", "place", OFFSET19],
    [311, "ADR_GOT_PAGE", "got-entry-of-sum", "place-page", ADRP],
    [312, "LD64_GOT_LO12_NC", "got-entry-of-sum", "zero", PAGE_OFFSET],
    [313, "LD64_GOTPAGE_LO15", "got-entry-of-sum", "got-page", OFFSET12],
    [314, "PLT32", "callee", "place", SIGNED32],
    [315, "GOTPCREL32", "got-entry", "place", SIGNED32],
  ]),
};
