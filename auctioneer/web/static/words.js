// What the pages say in every format: in English, Portuguese and Spanish.
import { translator } from "./language.js";

export const WORDS = {
  joinCode: ["Join code", "Código de acesso", "Código de acceso"],
  nickname: ["Nickname", "Apelido", "Apodo"],
  takeSeat: ["Take a seat", "Entrar no leilão", "Entrar en la subasta"],
  backToSeat: ["Back to your seat, {name}", "Voltar ao seu lugar, {name}", "Volver a tu puesto, {name}"],
  joining: ["Joining…", "Entrando…", "Entrando…"],
  noDoor: [
    "To bid, open the personal link that the operator sent you.",
    "Para dar lances, abra o link pessoal que o operador enviou.",
    "Para ofertar, abre el enlace personal que te envió el operador.",
  ],
  unreachable: [
    "The auctioneer does not answer. Check your Wi-Fi, and try again.",
    "O leiloeiro não responde. Verifique o Wi-Fi e tente de novo.",
    "El subastador no responde. Revisa el wifi e inténtalo de nuevo.",
  ],
  bad_code: [
    "That is not the join code. Look at the screen again.",
    "Esse não é o código de acesso. Confira na tela.",
    "Ese no es el código de acceso. Compruébalo en la pantalla.",
  ],
  slow_down: [
    "Too many wrong codes. Wait a minute, or scan the QR code.",
    "Muitos códigos errados. Espere um minuto ou leia o código QR.",
    "Demasiados códigos erróneos. Espera un minuto o escanea el código QR.",
  ],
  bad_nickname: [
    "Type a nickname of 1 to 24 letters.",
    "Digite um apelido de 1 a 24 letras.",
    "Escribe un apodo de 1 a 24 letras.",
  ],
  nickname_taken: [
    "Somebody has this nickname already. Choose another.",
    "Alguém já usa esse apelido. Escolha outro.",
    "Alguien ya usa ese apodo. Elige otro.",
  ],
  full: ["Every seat is taken.", "Todos os lugares estão ocupados.", "Todos los puestos están ocupados."],
  door_shut: [
    "The auction is not taking newcomers now. Ask the operator to let you in.",
    "O leilão não aceita novos participantes agora. Peça ao operador para entrar.",
    "La subasta no admite nuevos participantes ahora. Pide al operador que te deje entrar.",
  ],
  ended: ["The auction has ended", "O leilão terminou", "La subasta ha terminado"],

  connecting: ["Connecting…", "Conectando…", "Conectando…"],
  connected: ["Connected", "Conectado", "Conectado"],
  reconnecting: ["Reconnecting…", "Reconectando…", "Reconectando…"],
  bad_token: [
    "This link does not work, or no longer does. Ask the operator for a new one.",
    "Este link não funciona, ou deixou de funcionar. Peça um novo ao operador.",
    "Este enlace no funciona, o ha dejado de funcionar. Pide uno nuevo al operador.",
  ],
  replaced: [
    "This seat is now open in another tab or on another device.",
    "Este lugar está aberto agora em outra aba ou outro aparelho.",
    "Este puesto está abierto ahora en otra pestaña u otro dispositivo.",
  ],
  useHere: ["Use it here", "Usar aqui", "Usarlo aquí"],
  joinAgain: ["Join again", "Entrar de novo", "Volver a entrar"],

  notStarted: ["Starting soon", "Começa em breve", "Empieza pronto"],
  waitingToStart: [
    "You have your seat. Round 1 will appear here by itself.",
    "Você já tem seu lugar. A rodada 1 aparecerá aqui sozinha.",
    "Ya tienes tu puesto. La ronda 1 aparecerá aquí sola.",
  ],
  round: ["Round", "Rodada", "Ronda"],
  roundNumber: ["Round {round}", "Rodada {round}", "Ronda {round}"],
  paused: ["Paused", "Em pausa", "En pausa"],
  held: ["Waiting for the last bids", "Aguardando os últimos lances", "Esperando las últimas ofertas"],
  secondsLeft: ["{seconds} seconds left", "Faltam {seconds} segundos", "Quedan {seconds} segundos"],
  repeats: [
    "The operator went back: this round repeats round {round}, and all bids since then are void.",
    "O operador voltou atrás: esta rodada repete a rodada {round}, e os lances desde então foram anulados.",
    "El operador ha vuelto atrás: esta ronda repite la ronda {round}, y las ofertas desde entonces quedan anuladas.",
  ],
  notice: ["Operator: {text}", "Operador: {text}", "Operador: {text}"],
  rules: ["The rules", "As regras", "Las reglas"],
  holdRule: [
    "When time is up, a round waits for missing bids, until the operator closes it.",
    "Quando o tempo acaba, a rodada espera os lances que faltam, até o operador encerrá-la.",
    "Cuando se acaba el tiempo, la ronda espera las ofertas que faltan, hasta que el operador la cierre.",
  ],

  submit: ["Submit bid", "Enviar lance", "Enviar oferta"],
  noBid: [
    "You have not bid in this round yet.",
    "Você ainda não deu lance nesta rodada.",
    "Aún no has ofertado en esta ronda.",
  ],
  noBidNeeded: [
    "You need not bid in this round.",
    "Você não precisa dar lance nesta rodada.",
    "No necesitas ofertar en esta ronda.",
  ],
  sending: ["Sending your bid…", "Enviando seu lance…", "Enviando tu oferta…"],
  queued: [
    "Not confirmed yet: there is no connection. Keep this page open, and your bid is sent as soon as it can be.",
    "Ainda sem confirmação: não há conexão. Mantenha a página aberta, e o lance será enviado assim que possível.",
    "Aún sin confirmar: no hay conexión. Mantén la página abierta, y tu oferta se enviará en cuanto se pueda.",
  ],
  accepted: ["✓ Bid accepted: {offer}.", "✓ Lance aceito: {offer}.", "✓ Oferta aceptada: {offer}."],
  edited: [
    "Your change does not count yet. Your earlier bid stands: {offer}.",
    "Sua alteração ainda não vale. Vale o lance anterior: {offer}.",
    "Tu cambio aún no cuenta. Sigue en pie tu oferta anterior: {offer}.",
  ],
  inherited: [
    "A bid that was made before you came stands: {offer}. You may replace it.",
    "Vale um lance dado antes de você chegar: {offer}. Você pode substituí-lo.",
    "Sigue en pie una oferta hecha antes de tu llegada: {offer}. Puedes sustituirla.",
  ],
  useNearest: [
    "Fill in the nearest valid bid",
    "Preencher com o lance válido mais próximo",
    "Rellenar con la oferta válida más cercana",
  ],
  refused: ["Bid refused: {message}", "Lance recusado: {message}", "Oferta rechazada: {message}"],
  counted: [
    "Round {round}: your bid was accepted ({offer}).",
    "Rodada {round}: seu lance foi aceito ({offer}).",
    "Ronda {round}: tu oferta fue aceptada ({offer}).",
  ],
  missed: [
    "Round {round} closed with no bid from you, so this stood: {offer}.",
    "A rodada {round} terminou sem lance seu, então valeu: {offer}.",
    "La ronda {round} cerró sin oferta tuya, así que valió: {offer}.",
  ],
  late: [
    "Round {round} closed before your last bid arrived, so this stood: {offer}.",
    "A rodada {round} terminou antes de seu último lance chegar, então valeu: {offer}.",
    "La ronda {round} cerró antes de que llegara tu última oferta, así que valió: {offer}.",
  ],

  awards: ["Your awards", "O que você vendeu", "Tus adjudicaciones"],
  wonNothing: ["You won nothing.", "Você não vendeu nada.", "No se te adjudicó nada."],
  product: ["Product", "Produto", "Producto"],
  price: ["Price", "Preço", "Precio"],
  finalPrices: ["Final prices", "Preços finais", "Precios finales"],
  floor: [
    "Prices reached their floor, so the offers were rationed.",
    "Os preços chegaram ao piso, então as ofertas foram rateadas.",
    "Los precios llegaron a su mínimo, así que las ofertas se prorratearon.",
  ],
  round_limit: [
    "Prices had not settled by the last round allowed.",
    "Os preços não se estabilizaram até a última rodada permitida.",
    "Los precios no se habían estabilizado en la última ronda permitida.",
  ],
  stopped: [
    "The operator ended it early, on the bids of the last closed round.",
    "O operador o encerrou antes, com os lances da última rodada concluída.",
    "El operador la terminó antes, con las ofertas de la última ronda cerrada.",
  ],
  suspended: [
    "It was suspended for lack of competition, so nothing was awarded.",
    "Ele foi suspenso por falta de concorrência, então nada foi vendido.",
    "Se suspendió por falta de competencia, así que no se adjudicó nada.",
  ],
  cancelled: [
    "The operator cancelled it, so nothing was awarded.",
    "O operador o cancelou, então nada foi vendido.",
    "El operador la canceló, así que no se adjudicó nada.",
  ],
  cycle: [
    "The offers went round in a cycle, so it ended on those of the last round.",
    "Os lances entraram em um ciclo, então ele terminou com os da última rodada.",
    "Las ofertas entraron en un ciclo, así que terminó con las de la última ronda.",
  ],
  debrief: ["How you did", "Como você se saiu", "Cómo te fue"],
  profit: ["Your profit an hour", "Seu lucro por hora", "Tu beneficio por hora"],
  straightforward: ["Had all bid their costs", "Se todos seguissem o custo", "Si todos siguieran su coste"],
  rank: ["Your rank", "Sua posição", "Tu puesto"],
  rankOf: ["{rank} of {ranked}", "{rank} de {ranked}", "{rank} de {ranked}"],
  competitivePrice: ["Competitive price", "Preço competitivo", "Precio competitivo"],
  efficiency: ["The auction's efficiency", "Eficiência do leilão", "Eficiencia de la subasta"],

  scanOrOpen: ["Scan the code, or open", "Leia o código ou abra", "Escanea el código o abre"],
  andType: ["and type", "e digite", "y escribe"],
  joined: [
    "{count|person has|people have} joined",
    "{count|pessoa entrou|pessoas entraram}",
    "{count|persona ha|personas han} entrado",
  ],
};

export const say = translator(WORDS);

for (const node of document.querySelectorAll("[data-word]")) node.append(say(node.dataset.word));
