// What a sealed-bid auction's part of the pages says: in English, Portuguese and Spanish.
import { translator } from "../static/language.js";
import { WORDS as SHARED } from "../static/words.js";

// The seat's page and the projector look an ending up there, by its status.
SHARED.no_bids = [
  "Nobody bid, so the contract was not awarded.",
  "Ninguém deu lance, então o contrato não foi vendido.",
  "Nadie ofertó, así que el contrato no se adjudicó.",
];

export const WORDS = {
  first: ["First price", "Primeiro preço", "Primer precio"],
  second: ["Second price", "Segundo preço", "Segundo precio"],
  reserve: ["Reserve price", "Preço de reserva", "Precio de reserva"],
  noReserve: ["No reserve price", "Sem preço de reserva", "Sin precio de reserva"],
  paid: ["Price paid", "Preço pago", "Precio pagado"],
  unsold: ["Not awarded", "Não vendido", "Sin adjudicar"],
  size: ["{quantity|lot|lots}", "{quantity|lote|lotes}", "{quantity|lote|lotes}"],
  delivery: [
    "{quantity|lot|lots}, for {months|month|months} from {start}",
    "{quantity|lote|lotes}, por {months|mês|meses} desde {start}",
    "{quantity|lote|lotes}, por {months|mes|meses} desde {start}",
  ],
  silence: ["Nobody bid within {price}.", "Ninguém deu lance até {price}.", "Nadie ofertó hasta {price}."],
  reserveByRound: ["The reserve by round", "A reserva por rodada", "La reserva por ronda"],

  yourPrice: ["Your price", "Seu preço", "Tu precio"],
  abstain: ["I abstain in this round", "Eu me abstenho nesta rodada", "Me abstengo en esta ronda"],
  abstention: ["abstention", "abstenção", "abstención"],
  notAPrice: [
    "Type a price with at most two decimals, like 61.50, and no thousands separator. Or abstain.",
    "Digite um preço com até duas casas decimais, como 61,50, sem separador de milhar. Ou abstenha-se.",
    "Escribe un precio con dos decimales como máximo, como 61,50, sin separador de miles. O abstente.",
  ],
  overReserve: [
    "The reserve price is {price}. Bid at most that, or abstain.",
    "O preço de reserva é {price}. Oferte no máximo isso, ou abstenha-se.",
    "El precio de reserva es {price}. Oferta eso como máximo, o abstente.",
  ],
  ifAbstaining: [
    "If anybody else bids, the contract goes to them.",
    "Se outro participante der lance, o contrato fica com ele.",
    "Si otro participante oferta, el contrato será suyo.",
  ],
  ifFirst: [
    "If yours is the lowest bid, you are paid {price}.",
    "Se o seu for o menor lance, você recebe {price}.",
    "Si tu oferta es la más baja, cobras {price}.",
  ],
  ifSecond: [
    "If yours is the lowest bid, you are paid the next lowest: at least {price}.",
    "Se o seu for o menor lance, você recebe o segundo menor: no mínimo {price}.",
    "Si tu oferta es la más baja, cobras la segunda más baja: como mínimo {price}.",
  ],

  lots: ["Lots", "Lotes", "Lotes"],
  history: ["Your history", "Seu histórico", "Tu historial"],
  yourBid: ["Your bid", "Seu lance", "Tu oferta"],
  missed: ["none sent", "não enviado", "no enviada"],

  ruleSell: [
    "You compete to sell one contract, in lots of 1 average MW. Name one price for all of it, or abstain. No other seat sees your bid.",
    "Você disputa a venda de um contrato, em lotes de 1 MW médio. Dê um único preço por todo ele, ou abstenha-se. Nenhum outro participante vê seu lance.",
    "Compites por vender un contrato, en lotes de 1 MW medio. Da un solo precio por todo él, o abstente. Ningún otro participante ve tu oferta.",
  ],
  ruleFirst: [
    "The lowest bid wins, and is paid its own price.",
    "O menor lance vence e recebe o próprio preço.",
    "La oferta más baja gana y cobra su propio precio.",
  ],
  ruleSecond: [
    "The lowest bid wins, and is paid the second lowest price.",
    "O menor lance vence e recebe o segundo menor preço.",
    "La oferta más baja gana y cobra el segundo precio más bajo.",
  ],
  ruleLone: [
    "A lone bidder is paid the reserve price, or its own if there is none.",
    "Um lance único recebe o preço de reserva ou, se não houver, o próprio preço.",
    "Una oferta única cobra el precio de reserva o, si no lo hay, el suyo.",
  ],
  ruleTie: [
    "A draw settles a tie. The price paid is made public.",
    "Um sorteio decide o empate. O preço pago é divulgado.",
    "Un sorteo decide el empate. El precio pagado se hace público.",
  ],
  ruleRepeat: [
    "If nobody bids, the auction may be repeated with a higher reserve price.",
    "Se ninguém der lance, o leilão pode ser repetido com um preço de reserva maior.",
    "Si nadie oferta, la subasta puede repetirse con un precio de reserva más alto.",
  ],
  ruleMissed: [
    "You may change your bid until the round closes. If you send none, you abstain.",
    "Você pode mudar seu lance até a rodada fechar. Se não enviar nenhum, você se abstém.",
    "Puedes cambiar tu oferta hasta que cierre la ronda. Si no envías ninguna, te abstienes.",
  ],
};

export const say = translator(WORDS);
