// What the pages say of the rules beyond the paper's.

export const OPTION_WORDS = {
  denied: [
    "You asked to take out {lots|lot|lots} that the product still needed. You may ask again.",
    "Você pediu para retirar {lots|lote|lotes} de que o produto ainda precisava. Pode pedir de novo.",
    "Pediste retirar {lots|lote|lotes} que el producto aún necesitaba. Puedes pedirlo de nuevo.",
  ],
  deniedAndHeld: [
    "You asked to take out {lots|lot|lots} that the product still needs, and that must stay while it is closed.",
    "Você pediu para retirar {lots|lote|lotes} de que o produto ainda precisa; nada sai enquanto ele estiver fechado.",
    "Pediste retirar {lots|lote|lotes} que el producto aún necesita; nada sale mientras esté cerrado.",
  ],
  mayBeDenied: [
    "Any that a product needs will stay.",
    "Os que forem necessários a um produto ficam.",
    "Los que un producto necesite se quedan.",
  ],
  excess: ["Excess supply: {least}", "Excesso de oferta: {least}", "Exceso de oferta: {least}"],
  excessRange: [
    "Excess supply: {least} to {most}",
    "Excesso de oferta: de {least} a {most}",
    "Exceso de oferta: de {least} a {most}",
  ],
  excessWithheld: [
    "Excess supply: too small to tell",
    "Excesso de oferta: pequeno demais para divulgar",
    "Exceso de oferta: demasiado pequeño para publicarlo",
  ],
  atMost: [", at most {lots}", ", no máximo {lots}", ", como máximo {lots}"],
  switchLimit: ["May switch", "Pode trocar", "Puedes mover"],
  overLoadCap: [
    "No seat may offer more than {lots|lot|lots} of {product}.",
    "Ninguém pode ofertar mais de {lots|lote|lotes} de {product}.",
    "Nadie puede ofertar más de {lots|lote|lotes} de {product}.",
  ],
  overSwitchLimit: [
    "You may move at most {lots|lot|lots} into other products in this round.",
    "Você pode mover no máximo {lots|lote|lotes} para outros produtos nesta rodada.",
    "Puedes mover como máximo {lots|lote|lotes} a otros productos en esta ronda.",
  ],
  contradicts: [
    "This contradicts your bid of round {round}: it offers more of what has since become cheaper.",
    "Isto contradiz seu lance da rodada {round}: oferta mais do que ficou mais barato desde então.",
    "Esto contradice tu oferta de la ronda {round}: ofrece más de lo que se ha abaratado desde entonces.",
  ],
  leavesOut: [
    "This bid leaves out {lots|lot|lots}. Your later bids must be consistent with it.",
    "Este lance deixa {lots|lote|lotes} de fora. Seus próximos lances devem ser coerentes com ele.",
    "Esta oferta deja fuera {lots|lote|lotes}. Tus próximas ofertas deben ser coherentes con ella.",
  ],
  phaseTwo: ["Phase 2", "Fase 2", "Fase 2"],
  ceiling: ["highest price allowed", "preço máximo permitido", "precio máximo permitido"],
  sealedRound: [
    "This round is the last. The cheapest lots win, each at its own price.",
    "Esta rodada é a última. Vencem os lotes mais baratos, cada um ao seu preço.",
    "Esta ronda es la última. Ganan los lotes más baratos, cada uno a su precio.",
  ],
  exits: [
    "The lowest price for the lots that leave, from {lowest} to {highest}",
    "O menor preço para os lotes que saem, de {lowest} a {highest}",
    "El precio mínimo de los lotes que salen, de {lowest} a {highest}",
  ],
  steps: ["Your price, from {lowest} to {highest}", "Seu preço, de {lowest} a {highest}", "Tu precio, de {lowest} a {highest}"],
  restAt: ["{lots|lot|lots} at", "{lots|lote|lotes} a", "{lots|lote|lotes} a"],
  lotsAt: ["at", "a", "a"],
  leaving: ["leaving: {steps}", "saem: {steps}", "salen: {steps}"],
  split: ["Add another price", "Adicionar outro preço", "Añadir otro precio"],
  stepLots: ["{product}: lots at price {number}", "{product}: lotes ao preço {number}", "{product}: lotes al precio {number}"],
  stepPrice: ["{product}: price {number}", "{product}: preço {number}", "{product}: precio {number}"],
  removeStep: [
    "{product}: remove price {number}",
    "{product}: remover o preço {number}",
    "{product}: quitar el precio {number}",
  ],
  badStepLots: [
    "For {product}, each price needs a whole number of lots, and at most {lots} in all.",
    "Para {product}, cada preço precisa de um número inteiro de lotes, no máximo {lots} no total.",
    "Para {product}, cada precio necesita un número entero de lotes, como máximo {lots} en total.",
  ],
  badStepPrice: [
    "For {product}, type prices from {lowest} to {highest}, with at most two decimals.",
    "Para {product}, digite preços de {lowest} a {highest}, com até duas casas decimais.",
    "Para {product}, escribe precios de {lowest} a {highest}, con dos decimales como máximo.",
  ],
  ruleFallToPhaseTwo: [
    "A price falls while far too many lots are on offer. Then the clock stops.",
    "O preço cai enquanto houver lotes muito em excesso. Depois o relógio para.",
    "El precio baja mientras sobren muchos lotes. Después el reloj se detiene.",
  ],
  phase_two: [
    "One sealed round follows. You offer the lots that you hold at up to two prices, at or below the clock's. The cheapest win, each at its own price.",
    "Segue-se uma rodada fechada. Você oferta os lotes que tem a até dois preços, iguais ou abaixo do relógio. Vencem os mais baratos, cada um ao seu preço.",
    "Sigue una ronda a sobre cerrado. Ofertas los lotes que tienes a uno o dos precios, iguales o inferiores al del reloj. Ganan los más baratos, cada uno a su precio.",
  ],
  protect_demand: [
    "A lot may leave only if its product stays covered. If it must stay, it is paid at least the last price at which you offered it freely.",
    "Um lote só pode sair se o produto continuar coberto. Se tiver de ficar, recebe ao menos o último preço ao qual você o ofertou livremente.",
    "Un lote solo puede salir si el producto sigue cubierto. Si debe quedarse, cobra al menos el último precio al que lo ofertaste libremente.",
  ],
  exit_prices: [
    "When you take lots out, you may name a lower price at which you would still sell them. The highest prices leave first.",
    "Ao retirar lotes, você pode indicar um preço menor ao qual ainda os venderia. Os preços mais altos saem primeiro.",
    "Al retirar lotes, puedes indicar un precio menor al que aún los venderías. Los precios más altos salen primero.",
  ],
  load_caps: [
    "Some products have a cap on the lots of any one seat.",
    "Alguns produtos têm um teto de lotes por vendedor.",
    "Algunos productos tienen un tope de lotes por vendedor.",
  ],
  switch_limit: [
    "Only a share of your lots may change product in a round.",
    "Só uma parte dos seus lotes pode mudar de produto a cada rodada.",
    "Solo una parte de tus lotes puede cambiar de producto en cada ronda.",
  ],
  suspension: [
    "The auction is suspended if round 1 shows too little competition.",
    "O leilão é suspenso se a rodada 1 mostrar pouca concorrência.",
    "La subasta se suspende si la ronda 1 muestra poca competencia.",
  ],
  revealed_preference: [
    "You keep your eligibility, but may never move towards what has become cheaper since an earlier bid.",
    "Você mantém sua elegibilidade, mas nunca pode migrar para o que ficou mais barato desde um lance anterior.",
    "Conservas tu elegibilidad, pero nunca puedes moverte hacia lo que se ha abaratado desde una oferta anterior.",
  ],
};
