// On bad Wi-Fi, one of a page's files may not arrive. This is put into the page itself, and loads
// the page again once the auctioneer answers: sooner would leave the browser's own error page.
addEventListener(
  "error",
  function retry({ target }) {
    if (!["SCRIPT", "LINK"].includes(target.tagName)) return;
    setTimeout(() => fetch("about").then(() => location.reload(), () => retry({ target })), 1000);
  },
  true,
);
