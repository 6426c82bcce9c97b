// What the clock's part of the pages says: in English, Portuguese and Spanish.
import { translator } from "../static/language.js";
import { OPTION_WORDS } from "./option-words.js";

export const WORDS = {
  ...OPTION_WORDS,
  open: ["Open", "Aberto", "Abierto"],
  closed: ["Closed", "Fechado", "Cerrado"],
  fell: ["▼ down {amount}", "▼ caiu {amount}", "▼ bajó {amount}"],
  unchanged: ["unchanged", "sem mudança", "sin cambio"],
  opening: ["opening price", "preço inicial", "precio inicial"],
  period: ["{months|month|months} from {start}", "{months|mês|meses} desde {start}", "{months|mes|meses} desde {start}"],
  lots: ["Lots", "Lotes", "Lotes"],
  lotsHere: ["lots", "lotes", "lotes"],
  atLeast: ["lots, at least {lots}", "lotes, no mínimo {lots}", "lotes, como mínimo {lots}"],
  lotsOf: ["{lots|lot|lots} of {product}", "{lots|lote|lotes} de {product}", "{lots|lote|lotes} de {product}"],
  noLots: ["no lots", "nenhum lote", "ningún lote"],
  eligibility: ["Eligibility", "Elegibilidade", "Elegibilidad"],
  free: ["Free lots", "Lotes livres", "Lotes libres"],
  restricted: ["Restricted lots", "Lotes restritos", "Lotes restringidos"],
  givesUp: [
    "This bid gives up {lots|lot|lots} for good.",
    "Este lance abre mão de {lots|lote|lotes} para sempre.",
    "Esta oferta renuncia a {lots|lote|lotes} para siempre.",
  ],
  givesUpNone: ["This bid gives up no lots.", "Este lance não abre mão de nenhum lote.", "Esta oferta no renuncia a ningún lote."],
  outOfLots: [
    "You have given up all your lots, and can watch to the end.",
    "Você abriu mão de todos os lotes e pode assistir até o fim.",
    "Has renunciado a todos tus lotes y puedes mirar hasta el final.",
  ],
  earns: [
    "At these prices it would earn {amount} an hour.",
    "A estes preços, ele renderia {amount} por hora.",
    "A estos precios ganaría {amount} por hora.",
  ],
  loses: [
    "At these prices it would lose {amount} an hour.",
    "A estes preços, ele daria prejuízo de {amount} por hora.",
    "A estos precios perdería {amount} por hora.",
  ],
  notWhole: [
    "For {product}, type a whole number of lots, 0 or more, in digits only.",
    "Para {product}, digite um número inteiro de lotes, 0 ou mais, só com algarismos.",
    "Para {product}, escribe un número entero de lotes, 0 o más, solo con cifras.",
  ],
  overEligibility: [
    "You may offer at most {lots|lot|lots} in all: that is your eligibility.",
    "Você pode ofertar no máximo {lots|lote|lotes} no total: essa é a sua elegibilidade.",
    "Puedes ofertar como máximo {lots|lote|lotes} en total: esa es tu elegibilidad.",
  ],
  restrictedLots: [
    "{product} is closed, so you must keep your {lots|restricted lot|restricted lots} in it.",
    "{product} está fechado, então você deve manter nele {lots|lote restrito|lotes restritos}.",
    "{product} está cerrado, así que debes mantener en él {lots|lote restringido|lotes restringidos}.",
  ],

  brief: ["Your private brief", "Seus dados privados", "Tus datos privados"],
  capacity: [
    "You can sell up to {lots|lot|lots}. Your cheapest plants run first.",
    "Você pode vender até {lots|lote|lotes}. Suas usinas mais baratas operam primeiro.",
    "Puedes vender hasta {lots|lote|lotes}. Tus centrales más baratas operan primero.",
  ],
  plant: ["Plant", "Usina", "Central"],
  cost: ["Cost", "Custo", "Coste"],
  margin: ["Price less cost", "Preço menos custo", "Precio menos coste"],
  history: ["Your history", "Seu histórico", "Tu historial"],
  pricesByRound: ["Prices by round", "Preços por rodada", "Precios por ronda"],
  lotsByRound: ["Your lots by round", "Seus lotes por rodada", "Tus lotes por ronda"],
  lotsAtPrice: ["{lots} at {price}", "{lots} a {price}", "{lots} a {price}"],
  missedMark: ["{round} (missed)", "{round} (sem lance)", "{round} (sin oferta)"],

  ruleSell: [
    "You sell electricity in lots of 1 average MW. Each round, say how many you would sell at the prices shown.",
    "Você vende energia em lotes de 1 MW médio. A cada rodada, diga quantos venderia aos preços mostrados.",
    "Vendes electricidad en lotes de 1 MW medio. En cada ronda, di cuántos venderías a los precios mostrados.",
  ],
  ruleFall: [
    "A price falls while too many lots are on offer. When the offers fit, the auction ends, and you sell your lots at the final price.",
    "O preço cai enquanto houver lotes demais em oferta. Quando as ofertas cabem, o leilão termina e você vende seus lotes ao preço final.",
    "El precio baja mientras haya demasiados lotes ofertados. Cuando las ofertas caben, la subasta termina y vendes tus lotes al precio final.",
  ],
  ruleRation: [
    "If a product ends with too many lots, every seller's are cut in proportion.",
    "Se um produto terminar com lotes demais, os de cada vendedor são cortados proporcionalmente.",
    "Si un producto termina con demasiados lotes, los de cada vendedor se recortan en proporción.",
  ],
  ruleEligibility: [
    "Your total, or eligibility, can never rise: lots that you leave out are gone for good.",
    "Seu total, ou elegibilidade, nunca pode subir: os lotes que ficam de fora se perdem para sempre.",
    "Tu total, o elegibilidad, nunca puede subir: los lotes que dejas fuera se pierden para siempre.",
  ],
  ruleSwitch: [
    "Lots in an open product are free to move or withdraw. Lots in a closed product are restricted, and must stay.",
    "Lotes em um produto aberto são livres: podem mudar ou sair. Lotes em um produto fechado são restritos e devem ficar.",
    "Los lotes de un producto abierto son libres: pueden moverse o retirarse. Los de uno cerrado están restringidos y deben quedarse.",
  ],
  withdraw: [
    "You may change your bid until the round closes. If you miss a round, you lose your free lots.",
    "Você pode mudar seu lance até a rodada fechar. Se perder uma rodada, perde seus lotes livres.",
    "Puedes cambiar tu oferta hasta que cierre la ronda. Si te saltas una ronda, pierdes tus lotes libres.",
  ],
  repeat: [
    "You may change your bid until the round closes. If you miss a round, your last offer is repeated, so do not miss the first.",
    "Você pode mudar seu lance até a rodada fechar. Se perder uma rodada, seu último lance é repetido; por isso, não perca a primeira.",
    "Puedes cambiar tu oferta hasta que cierre la ronda. Si te saltas una ronda, se repite tu última oferta; por eso, no te saltes la primera.",
  ],
};

export const say = translator(WORDS);
