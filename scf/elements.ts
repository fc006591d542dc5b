const SYMBOLS = `
  H He Li Be B C N O F Ne Na Mg Al Si P S Cl Ar K Ca Sc Ti V Cr Mn Fe Co Ni Cu Zn Ga Ge As Se Br Kr Rb Sr Y Zr
  Nb Mo Tc Ru Rh Pd Ag Cd In Sn Sb Te I Xe Cs Ba La Ce Pr Nd Pm Sm Eu Gd Tb Dy Ho Er Tm Yb Lu Hf Ta W Re Os Ir
  Pt Au Hg Tl Pb Bi Po At Rn Fr Ra Ac Th Pa U Np Pu Am Cm Bk Cf Es Fm Md No Lr Rf Db Sg Bh Hs Mt Ds Rg Cn Nh Fl
  Mc Lv Ts Og`
  .trim()
  .split(/\s+/);

const NAMES = `
  hydrogen helium lithium beryllium boron carbon nitrogen oxygen fluorine neon sodium magnesium aluminium
  silicon phosphorus sulfur chlorine argon potassium calcium scandium titanium vanadium chromium manganese iron
  cobalt nickel copper zinc gallium germanium arsenic selenium bromine krypton rubidium strontium yttrium
  zirconium niobium molybdenum technetium ruthenium rhodium palladium silver cadmium indium tin antimony
  tellurium iodine xenon caesium barium lanthanum cerium praseodymium neodymium promethium samarium europium
  gadolinium terbium dysprosium holmium erbium thulium ytterbium lutetium hafnium tantalum tungsten rhenium
  osmium iridium platinum gold mercury thallium lead bismuth polonium astatine radon francium radium actinium
  thorium protactinium uranium neptunium plutonium americium curium berkelium californium einsteinium fermium
  mendelevium nobelium lawrencium rutherfordium dubnium seaborgium bohrium hassium meitnerium darmstadtium
  roentgenium copernicium nihonium flerovium moscovium livermorium tennessine oganesson`
  .trim()
  .split(/\s+/);

const ATOMIC_NUMBERS = new Map<string, number>([
  ...SYMBOLS.map((symbol, index) => [symbol.toLowerCase(), index + 1] as const),
  ...NAMES.map((name, index) => [name, index + 1] as const),
  ['aluminum', 13],
  ['sulphur', 16],
  ['cesium', 55],
]);

export const MAX_ATOMIC_NUMBER = SYMBOLS.length;

/** "Cl" for 17. Throws a RangeError if no element has this number. */
export function elementSymbol(atomicNumber: number): string {
  const symbol = SYMBOLS[atomicNumber - 1];
  if (symbol === undefined) throw new RangeError(`no element has the atomic number ${atomicNumber}`);
  return symbol;
}

/** 17 for "Cl", "CL" or "chlorine"; undefined if no element has this symbol or name. */
export function atomicNumberOf(symbolOrName: string): number | undefined {
  return ATOMIC_NUMBERS.get(symbolOrName.toLowerCase());
}
