# Writes the data of the bundled examples. Needs Debian's r-cran-pwt9 and gretl-data.
#   Rscript scripts/example-data.R assets/examples
folder <- commandArgs(trailingOnly = TRUE)[1]

save_table <- function(name, dates, columns, digits) {
  table <- data.frame(Date = dates, lapply(columns, round, digits), check.names = FALSE)
  stopifnot(!anyNA(table))
  options(scipen = 99)
  write.csv(table, file.path(folder, name), row.names = FALSE, quote = FALSE)
}

# Penn World Table 9.1: real GDP at constant 2011 national prices.
countries <- c(
  DEU = "Germany", USA = "United States", JPN = "Japan", GBR = "United Kingdom", FRA = "France", ITA = "Italy",
  CAN = "Canada", AUS = "Australia", AUT = "Austria", BEL = "Belgium", BRA = "Brazil", DNK = "Denmark",
  FIN = "Finland", IND = "India", MEX = "Mexico", NLD = "Netherlands", NOR = "Norway", PRT = "Portugal",
  ZAF = "South Africa", ESP = "Spain", SWE = "Sweden", CHE = "Switzerland"
)
pwt <- pwt9::pwt9.1
gdp <- lapply(names(countries), function(code) pwt$rgdpna[pwt$isocode == code])
save_table("world_gdp.csv", 1950:2017, setNames(gdp, countries), 0)

# A gretl database is an index, two lines a series, and the series' values end to end as 32-bit floats.
index <- readLines("/usr/share/gretl/db/fedstl.idx")[-1]
ids <- sub(" .*", "", index[c(TRUE, FALSE)])
spans <- strsplit(index[c(FALSE, TRUE)], " +")
counts <- sapply(spans, function(span) as.integer(tail(span, 1)))
values <- readBin("/usr/share/gretl/db/fedstl.bin", "numeric", sum(counts), size = 4, endian = "little") |> signif(6)
fred <- function(id) {
  i <- match(id, ids)
  start <- as.integer(strsplit(spans[[i]][2], ".", fixed = TRUE)[[1]])
  ts(values[sum(counts[seq_len(i - 1)]) + seq_len(counts[i])], start, frequency = c(Q = 4, M = 12)[[spans[[i]][1]]])
}
quarterly <- function(x) aggregate(window(x, c(1955, 1), c(2022, 9)), 4, mean)
save_us <- function(name, format, start, end, columns, digits) {
  columns <- lapply(columns, window, start, end)
  dates <- sprintf(format, floor(time(columns[[1]]) + 1e-6), cycle(columns[[1]]))
  save_table(name, dates, lapply(columns, as.numeric), digits)
}

save_us("us_quarterly.csv", "%dQ%d", c(1959, 4), c(2022, 3), list(
  "US GDP" = fred("gdpc1"), "Consumer spending" = fred("pcecc96"), "Private investment" = fred("gpdic1"),
  "Government spending" = fred("gcec1"), "Exports" = fred("expgsc1"), "Imports" = fred("impgsc1")
), 3)

funds <- quarterly(fred("fedfunds"))
bill <- quarterly(fred("tb3ms"))
save_us("us_financial.csv", "%dQ%d", c(1959, 4), c(2022, 3), list(
  "Funding spread" = funds - bill, "Yield curve slope" = quarterly(fred("gs10")) - bill,
  "Rate rise over a year" = diff(funds, 4)
), 3)

save_us("us_monthly.csv", "%d-%02d", c(1969, 12), c(2022, 9), list(
  "Industrial production" = fred("indpro"), "Business equipment" = fred("ipbuseq"), "Hours worked" = fred("awhi"),
  "Real income" = fred("w875rx1"), "Housing starts" = fred("houst")
), 4)

# Synthetic prices: GJR variances and Student shocks with 7 degrees of freedom, whose correlation follows a DCC.
set.seed(1)
days <- seq(as.Date("2010-01-04"), as.Date("2022-12-30"), by = "day")
days <- days[as.POSIXlt(days)$wday %in% 1:5]
assets <- paste("Synthetic", c("banks", "energy", "technology", "utilities", "bonds"))
volatility <- c(1.5, 1.6, 1.7, 1, 0.4)
loading <- c(0.8, 0.65, 0.7, 0.5, -0.3)
target <- outer(loading, loading) + diag(1 - loading^2)
q <- target
variance <- volatility^2
returns <- matrix(0, length(days), length(assets))
for (day in seq_along(days)[-1]) {
  z <- drop(rnorm(length(assets)) %*% chol(cov2cor(q))) * sqrt(5 / rchisq(1, 7))
  shock <- sqrt(variance) * z
  returns[day, ] <- 0.025 * volatility + shock
  variance <- 0.015 * volatility^2 + (0.03 + 0.08 * (shock < 0)) * shock^2 + 0.915 * variance
  q <- 0.015 * target + 0.02 * outer(z, z) + 0.965 * q
}
prices <- as.data.frame(100 * exp(apply(returns, 2, cumsum) / 100))
save_table("synthetic_prices.csv", format(days), setNames(as.list(prices), assets), 3)
