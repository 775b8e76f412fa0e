<?xml version="1.0" encoding="UTF-8"?>
<!-- Made up for the tests. The figures are not ESMA's. -->
<Document xmlns="urn:iso:std:iso:20022:tech:xsd:auth.045.001.03">
<FinInstrmRptgNonEqtyTradgActvtyRslt>
  <RptHdr><RptgNtty><NtlCmptntAuthrty>EU</NtlCmptntAuthrty></RptgNtty><RptgPrd><Dt>2027-02-01</Dt></RptgPrd></RptHdr>
  <NonEqtyTrnsprncyData>
    <Id><ISINAndSubClss><ISIN>IT0005607970</ISIN><FinInstrmClssfctn>BOND</FinInstrmClssfctn></ISINAndSubClss></Id>
    <FullNm>BTP 3.85% &amp; 2035</FullNm>
    <RptgPrd><FrDtToDt><FrDt>2026-10-01</FrDt><ToDt>2026-12-31</ToDt></FrDtToDt></RptgPrd>
    <Lqdty>true</Lqdty>
  </NonEqtyTrnsprncyData>
  <NonEqtyTrnsprncyData>
    <Id><ISINAndSubClss><ISIN>IT0005607970</ISIN><FinInstrmClssfctn>BOND</FinInstrmClssfctn></ISINAndSubClss></Id>
    <RptgPrd><FrDtToDt><FrDt>2025-01-01</FrDt><ToDt>2025-12-31</ToDt></FrDtToDt></RptgPrd>
    <Lqdty>false</Lqdty>
    <PreTradLrgInScaleThrshld><Amt Ccy="EUR">6000000</Amt></PreTradLrgInScaleThrshld>
    <PstTradLrgInScaleThrshld><Amt Ccy="EUR">25000000.00</Amt></PstTradLrgInScaleThrshld>
    <PreTradInstrmSzSpcfcThrshld><Amt Ccy="EUR">900000</Amt></PreTradInstrmSzSpcfcThrshld>
    <PstTradInstrmSzSpcfcThrshld><Amt Ccy="EUR">10000000</Amt></PstTradInstrmSzSpcfcThrshld>
  </NonEqtyTrnsprncyData>
  <NonEqtyTrnsprncyData>
    <Id><ISINAndSubClss><ISIN>DE000BU2Z007</ISIN></ISINAndSubClss></Id>
    <Lqdty>0</Lqdty>
    <PstTradLrgInScaleThrshld><Nb>1000000</Nb></PstTradLrgInScaleThrshld>
    <PstTradInstrmSzSpcfcThrshld><Nb>2000000.5</Nb></PstTradInstrmSzSpcfcThrshld>
  </NonEqtyTrnsprncyData>
  <NonEqtyTrnsprncyData>
    <Id><ISINAndSubClss><ISIN>IT0005561888</ISIN><FinInstrmClssfctn>DERV</FinInstrmClssfctn></ISINAndSubClss></Id>
    <Lqdty>true</Lqdty>
  </NonEqtyTrnsprncyData>
</FinInstrmRptgNonEqtyTradgActvtyRslt>
</Document>
