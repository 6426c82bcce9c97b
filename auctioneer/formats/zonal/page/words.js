// What a zonal auction's part of the pages says: in English, Portuguese and Spanish.
import { translator } from "../static/language.js";

export const WORDS = {
  place: ["{profile}, in {zone}", "{profile}, em {zone}", "{profile}, en {zone}"],
  rose: ["▲ up {amount}", "▲ subiu {amount}", "▲ subió {amount}"],
  fell: ["▼ down {amount}", "▼ caiu {amount}", "▼ bajó {amount}"],
  unchanged: ["unchanged", "sem mudança", "sin cambio"],
  opening: ["opening price", "preço inicial", "precio inicial"],
  pricesByRound: ["Prices by round", "Preços por rodada", "Precios por ronda"],

  lots: ["Lots", "Lotes", "Lotes"],
  lotsHere: ["lots", "lotes", "lotes"],
  lotsOf: ["{lots|lot|lots} of {product}", "{lots|lote|lotes} de {product}", "{lots|lote|lotes} de {product}"],
  noLots: ["no lots", "nenhum lote", "ningún lote"],
  nextCosts: ["lots; the next costs {amount}", "lotes; o próximo custa {amount}", "lotes; el siguiente cuesta {amount}"],
  otherProducts: ["Other products", "Outros produtos", "Otros productos"],
  notWhole: [
    "For {product}, type a whole number of lots, from 0 to {most}, in digits only.",
    "Para {product}, digite um número inteiro de lotes, de 0 a {most}, só com algarismos.",
    "Para {product}, escribe un número entero de lotes, de 0 a {most}, solo con cifras.",
  ],
  contradicts: [
    "This contradicts your bid of round {round}: it moves towards what has since become cheaper, or away from what has become dearer.",
    "Isto contradiz seu lance da rodada {round}: vai para o que ficou mais barato desde então, ou sai do que ficou mais caro.",
    "Esto contradice tu oferta de la ronda {round}: se mueve hacia lo que se ha abaratado desde entonces, o deja lo que se ha encarecido.",
  ],
  brings: [
    "This bid is {peak} MW at its peak, for {amount} an hour.",
    "Este lance chega a {peak} MW no pico, por {amount} por hora.",
    "Esta oferta llega a {peak} MW en su punta, por {amount} por hora.",
  ],
  earns: [
    "This bid is {peak} MW at its peak, and would earn {amount} an hour.",
    "Este lance chega a {peak} MW no pico e renderia {amount} por hora.",
    "Esta oferta llega a {peak} MW en su punta y ganaría {amount} por hora.",
  ],
  loses: [
    "This bid is {peak} MW at its peak, and would lose {amount} an hour.",
    "Este lance chega a {peak} MW no pico e daria prejuízo de {amount} por hora.",
    "Esta oferta llega a {peak} MW en su punta y perdería {amount} por hora.",
  ],
  overCapacity: [
    "That is {peak} MW at its peak, and you have only {capacity}.",
    "Isso chega a {peak} MW no pico, e você só tem {capacity}.",
    "Eso llega a {peak} MW en su punta, y solo tienes {capacity}.",
  ],
  notYours: [
    "Your plants cannot deliver {product}.",
    "Suas usinas não podem entregar {product}.",
    "Tus centrales no pueden entregar {product}.",
  ],

  proxyPhase: ["Proxy phase: packages", "Fase final: pacotes", "Fase final: paquetes"],
  proxyTerms: [
    "The clock would have awarded you {lots}. Your bids count already, each at its round's prices. You may add packages; at most one of all these wins.",
    "O relógio teria lhe dado {lots}. Seus lances já contam, cada um aos preços da sua rodada. Você pode acrescentar pacotes; de todos eles, no máximo um vence.",
    "El reloj te habría adjudicado {lots}. Tus ofertas ya cuentan, cada una a los precios de su ronda. Puedes añadir paquetes; de todos ellos gana uno como máximo.",
  ],
  package: ["Package {number}", "Pacote {number}", "Paquete {number}"],
  addPackage: ["Add a package", "Acrescentar um pacote", "Añadir un paquete"],
  remove: ["Remove", "Remover", "Quitar"],
  packageCost: ["Cost ({currency} an hour)", "Custo ({currency} por hora)", "Coste ({currency} por hora)"],
  costsYou: ["It would cost you {amount}.", "Ele lhe custaria {amount}.", "Te costaría {amount}."],
  emptyPackage: ["Give it some lots, or remove it.", "Ponha lotes nele, ou remova-o.", "Ponle lotes, o quítalo."],
  notACost: [
    "Type a cost with at most two decimals, like 4500.50, and no thousands separator.",
    "Digite um custo com até duas casas decimais, como 4500,50, sem separador de milhar.",
    "Escribe un coste con dos decimales como máximo, como 4500,50, sin separador de miles.",
  ],
  ifPackageWins: [
    "A package that wins is paid at least its cost.",
    "O pacote que vence recebe no mínimo o seu custo.",
    "El paquete que gana cobra como mínimo su coste.",
  ],
  lotsFor: ["{lots} for {amount}", "{lots} por {amount}", "{lots} por {amount}"],
  or: ["; or ", "; ou ", "; o "],
  noPackages: ["no further packages", "nenhum pacote a mais", "ningún paquete más"],

  brief: ["Your private brief", "Seus dados privados", "Tus datos privados"],
  firstLot: ["First lot", "Primeiro lote", "Primer lote"],
  capacity: [
    "Each 100 lots that you sell of a column's product add so much to the cost of a further lot. You have {capacity} MW in every hour.",
    "Cada 100 lotes que você vende do produto de uma coluna somam esse valor ao custo do próximo lote. Você tem {capacity} MW em cada hora.",
    "Cada 100 lotes que vendes del producto de una columna suman esa cifra al coste del siguiente lote. Tienes {capacity} MW en cada hora.",
  ],
  history: ["Your history", "Seu histórico", "Tu historial"],
  lotsAtPrice: ["{lots} at {price}", "{lots} a {price}", "{lots} a {price}"],
  missedMark: ["{round} (missed)", "{round} (sem lance)", "{round} (sin oferta)"],
  make_whole: ["Make-whole, an hour", "Compensação, por hora", "Compensación, por hora"],
  payment: ["Paid for your package, an hour", "Pago pelo seu pacote, por hora", "Pagado por tu paquete, por hora"],

  hour: ["Hour", "Hora", "Hora"],
  oneLot: ["One lot, by hour", "Um lote, por hora", "Un lote, por hora"],
  oneLotFirstWeek: ["One lot, in the first week", "Um lote, na primeira semana", "Un lote, en la primera semana"],
  ruleSell: [
    "You sell load profiles in zones, in lots of 1 average MW. Each round, say how many you would sell at the prices shown.",
    "Você vende perfis de carga em zonas, em lotes de 1 MW médio. A cada rodada, diga quantos venderia aos preços mostrados.",
    "Vendes perfiles de carga en zonas, en lotes de 1 MW medio. En cada ronda, di cuántos venderías a los precios mostrados.",
  ],
  ruleMove: [
    "Prices fall, or rise up to {cap}, until every zone balances within the lines' limits, for at most {rounds|round|rounds}.",
    "Os preços caem, ou sobem até {cap}, até que cada zona se equilibre dentro dos limites das linhas, por no máximo {rounds|rodada|rodadas}.",
    "Los precios bajan, o suben hasta {cap}, hasta que cada zona se equilibra dentro de los límites de las líneas, durante {rounds|ronda|rondas} como máximo.",
  ],
  ruleActivity: [
    "No bid may contradict an earlier one, by moving towards what has since become cheaper.",
    "Nenhum lance pode contradizer um anterior, indo para o que ficou mais barato desde então.",
    "Ninguna oferta puede contradecir una anterior, moviéndose hacia lo que se ha abaratado desde entonces.",
  ],
  ruleMix: [
    "Every bid is firm. You may be awarded any whole-lot mix of your own bids, from any rounds, and that binds you.",
    "Todo lance é firme. Você pode receber qualquer combinação, em lotes inteiros, dos seus lances de quaisquer rodadas, e ela o obriga.",
    "Toda oferta es firme. Se te puede adjudicar cualquier combinación, en lotes enteros, de tus ofertas de cualquier ronda, y te obliga.",
  ],
  rulePaid: [
    "You get the final prices, and make-whole for the most that the mix could lose you.",
    "Você recebe os preços finais e uma compensação pelo máximo que a combinação poderia fazê-lo perder.",
    "Cobras los precios finales y una compensación por lo máximo que la combinación podría hacerte perder.",
  ],
  ruleProxy: [
    "In a last round you may add packages with their costs. The cheapest cover of the demand wins, and each winner is paid at least its cost.",
    "Em uma última rodada, você pode acrescentar pacotes com seus custos. Vence a cobertura mais barata da demanda, e cada vencedor recebe no mínimo o seu custo.",
    "En una última ronda puedes añadir paquetes con sus costes. Gana la cobertura más barata de la demanda, y cada ganador cobra como mínimo su coste.",
  ],
  ruleMissed: [
    "You may change your bid until the round closes. If you miss a round, your last bid is repeated, or the nearest valid one.",
    "Você pode mudar seu lance até a rodada fechar. Se perder uma rodada, seu último lance é repetido, ou o válido mais próximo.",
    "Puedes cambiar tu oferta hasta que cierre la ronda. Si te saltas una ronda, se repite tu última oferta, o la válida más cercana.",
  ],
};

export const say = translator(WORDS);
