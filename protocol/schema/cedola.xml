<?xml version="1.0" encoding="UTF-8"?>
<sbe:messageSchema xmlns:sbe="http://fixprotocol.io/2016/sbe" package="cedola" id="52701" version="0" byteOrder="littleEndian" description="The messages of the Cedola bond venue.">
  <types>
    <composite name="messageHeader" description="Opens every message.">
      <type name="blockLength" primitiveType="uint16"/>
      <type name="templateId" primitiveType="uint16"/>
      <type name="schemaId" primitiveType="uint16"/>
      <type name="version" primitiveType="uint16"/>
    </composite>
    <composite name="groupSizeEncoding" description="Opens every repeating group.">
      <type name="blockLength" primitiveType="uint16"/>
      <type name="numInGroup" primitiveType="uint16"/>
    </composite>
    <enum name="AlertKind" encodingType="uint8" description="What an alert is about.">
      <validValue name="few_participants" description="Fewer participants may trade than a fair and orderly market needs (Italy Rules 11.7).">1</validValue>
      <validValue name="application_overdue" description="A complete application has had no answer in time (Italy Rules 6.1).">2</validValue>
      <validValue name="review_overdue" description="A participant's yearly review is overdue (Italy Provisions 5.2).">3</validValue>
      <validValue name="capital_short" description="A participant has too little capital, and must recapitalise by the day given (Italy Provisions 5.4).">4</validValue>
      <validValue name="may_be_excluded" description="A participant has been suspended for two months, and may be excluded (Italy Rules 10.2.a).">5</validValue>
      <validValue name="dispute_overdue" description="A dispute has had no decision in time (Italy Provisions 8.2.g).">6</validValue>
      <validValue name="limits_not_applied" description="Announced limits no longer fit the others, and were not applied.">7</validValue>
      <validValue name="dispute_unanswered" description="The other party has not replied to a dispute in time, so the test is due (Italy Provisions 17.3.i).">8</validValue>
      <validValue name="collateral_late" description="A seller has missed the deadline for its collateral (Italy Provisions 18.3).">9</validValue>
      <validValue name="clearing_unconfirmed" description="A trade still waits for the central counterparty after its day's close (Italy Rules 41.7).">10</validValue>
      <validValue name="unknown" description="A kind from a later version of the schema.">0</validValue>
    </enum>
    <enum name="Band" encodingType="uint8" description="The band of a circuit breaker.">
      <validValue name="static" description="Around the reference price.">1</validValue>
      <validValue name="dynamic" description="Around the previous trade, if that was recent.">2</validValue>
      <validValue name="unknown" description="A band from a later version of the schema.">0</validValue>
    </enum>
    <enum name="CancelReason" encodingType="uint8" description="Why one side of a quote, or a stored mid-price order, was cancelled.">
      <validValue name="requested" description="Its owner cancelled it.">1</validValue>
      <validValue name="self_match" description="It would have traded with its owner's own order or quote.">2</validValue>
      <validValue name="below_minimum" description="After a trade less was left than min_quote, or than a mid-price order's least fill (Italy Rules 15.3, 16).">3</validValue>
      <validValue name="halt" description="The instrument's circuit breaker tripped (Italy Provisions 3).">4</validValue>
      <validValue name="suspension" description="The instrument or the participant was suspended (Italy Rules 3.6, 11.4).">5</validValue>
      <validValue name="close" description="The market closed (Italy Rules 13.8).">6</validValue>
      <validValue name="disconnect" description="The connection that sent it ended.">7</validValue>
      <validValue name="restart" description="The venue restarted.">8</validValue>
      <validValue name="operator" description="The operator cancelled the participant's quotes (Italy Rules 11.3).">9</validValue>
      <validValue name="removed" description="The instrument was removed from the market (Italy Rules 3.4, 3.6).">10</validValue>
      <validValue name="membership" description="Its owner may no longer trade or quote (Italy Rules 8, 10, 22).">11</validValue>
      <validValue name="cut_off" description="The contract's cut-off came (Italy Provisions 15).">12</validValue>
      <validValue name="unknown" description="A reason from a later version of the schema.">0</validValue>
    </enum>
    <enum name="Capacity" encodingType="uint8" description="The capacity in which a participant trades.">
      <validValue name="own_account" description="For its own account.">0</validValue>
      <validValue name="matched_principal" description="As matched principal.">1</validValue>
      <validValue name="other" description="In any other capacity.">2</validValue>
    </enum>
    <type name="Cash" primitiveType="int64" description="Money in the segment's currency. On the wire it is a whole number of hundredths."/>
    <type name="OptionalCash" primitiveType="int64" presence="optional" nullValue="-9223372036854775808" description="Money in the segment's currency. On the wire it is a whole number of hundredths."/>
    <enum name="Category" encodingType="uint8" description="What kind of entity an applicant is (Italy Rules 5.1, 5.2).">
      <validValue name="other" description="Any other kind.">0</validValue>
      <validValue name="eu_bank" description="A bank authorised in the European Union.">1</validValue>
      <validValue name="non_eu_bank" description="A bank from elsewhere that may trade on such a venue.">2</validValue>
      <validValue name="primary_dealer" description="An investment firm that is a primary dealer in the segment's country.">3</validValue>
      <validValue name="european_primary_dealer" description="An investment firm that is a primary dealer in three other European countries.">4</validValue>
      <validValue name="candidate_dealer" description="An entity that has asked to become a primary dealer in the segment's country.">5</validValue>
      <validValue name="public_body" description="A treasury, a central bank or a debt office. It needs no capital, and cannot be a market maker.">6</validValue>
      <validValue name="investment_firm" description="An investment firm that may deal for its own account (Italy Rules 30.1).">7</validValue>
      <validValue name="development_bank" description="A multilateral development bank (Italy Rules 30.1.c).">8</validValue>
      <validValue name="asset_manager" description="An authorised asset manager (Italy Rules 30.3.a).">9</validValue>
      <validValue name="insurer" description="An authorised insurance company (Italy Rules 30.3.b).">10</validValue>
      <validValue name="central_counterparty" description="A central counterparty (Italy Rules 30.3.c).">11</validValue>
      <validValue name="company" description="A company limited by shares (Italy Rules 30.3.d).">12</validValue>
      <validValue name="fund" description="A pension fund or a collective investment scheme (BV Europe 3.1.1.c).">13</validValue>
    </enum>
    <type name="Class" primitiveType="char" length="16" description="A class of instruments, such as BTP or BOT, as the segment's profile names it."/>
    <type name="Code" primitiveType="char" length="16" description="The code of a participant, or the name of an operator."/>
    <enum name="CodeKind" encodingType="uint8" description="What a short code stands for.">
      <validValue name="trader" description="A trader. The decision maker of a request is a trader or an algorithm.">1</validValue>
      <validValue name="algorithm" description="An algorithm that the participant has certified as tested (Italy Rules 7.1.m).">2</validValue>
      <validValue name="client" description="A client.">3</validValue>
    </enum>
    <enum name="CollateralStage" encodingType="uint8" description="What has happened to a general collateral trade that has no securities yet.">
      <validValue name="due" description="The seller must allocate them by the deadline.">1</validValue>
      <validValue name="reminder" description="The deadline is near.">2</validValue>
      <validValue name="breach" description="The deadline has passed, which is a breach (Italy Provisions 18.3).">3</validValue>
      <validValue name="disclosed" description="The operator has named the parties to each other (Italy Rules 42.2).">4</validValue>
      <validValue name="unknown" description="A stage from a later version of the schema.">0</validValue>
    </enum>
    <type name="Currency" primitiveType="char" length="3" description="A currency (ISO 4217)."/>
    <type name="Date" primitiveType="uint32" description="A day, as the number 20270301; written 2027-03-01 in JSON."/>
    <type name="OptionalDate" primitiveType="uint32" presence="optional" nullValue="4294967295" description="A day, as the number 20270301; written 2027-03-01 in JSON."/>
    <enum name="DisputeStage" encodingType="uint8" description="What has happened in a dispute.">
      <validValue name="asked" description="One party has asked.">1</validValue>
      <validValue name="declined" description="The other party has said no.">2</validValue>
      <validValue name="withdrawn" description="The party that asked has taken it back.">3</validValue>
      <validValue name="price_agreed" description="Both want the same price, and the operator has yet to amend the trade.">4</validValue>
      <validValue name="disclosed" description="The operator has named the parties to each other (Italy Provisions 8.2.h).">5</validValue>
      <validValue name="overdue" description="The time for a decision has passed (Italy Provisions 8.2.g).">6</validValue>
      <validValue name="stands" description="The trade has passed the unilateral test, the operator has let it stand, or the time to agree is over.">7</validValue>
      <validValue name="unanswered" description="The other party has not replied in time (Italy Provisions 17.3.i).">8</validValue>
      <validValue name="unknown" description="A stage from a later version of the schema.">0</validValue>
    </enum>
    <enum name="Flag" encodingType="uint8" description="Yes or no; a boolean in JSON.">
      <validValue name="no" description="False.">0</validValue>
      <validValue name="yes" description="True.">1</validValue>
    </enum>
    <enum name="OptionalFlag" encodingType="uint8" description="Yes or no; a boolean in JSON.">
      <validValue name="no" description="False.">0</validValue>
      <validValue name="yes" description="True.">1</validValue>
      <validValue name="absent" description="Null.">255</validValue>
    </enum>
    <enum name="Ground" encodingType="uint8" description="Why a pending match is refused (Italy Rules 41.2).">
      <validValue name="credit" description="There is no credit line for it.">1</validValue>
      <validValue name="documentation" description="The parties lack a legal agreement.">2</validValue>
      <validValue name="unknown" description="A ground from a later version of the schema.">0</validValue>
    </enum>
    <enum name="OptionalGround" encodingType="uint8" description="Why a pending match is refused (Italy Rules 41.2).">
      <validValue name="credit" description="There is no credit line for it.">1</validValue>
      <validValue name="documentation" description="The parties lack a legal agreement.">2</validValue>
      <validValue name="unknown" description="A ground from a later version of the schema.">0</validValue>
      <validValue name="absent" description="Null.">255</validValue>
    </enum>
    <enum name="InstrumentState" encodingType="uint8" description="Whether an instrument trades.">
      <validValue name="trading" description="It trades in the segment's hours.">1</validValue>
      <validValue name="halted" description="Its circuit breaker tripped, and the operator has not resumed it.">2</validValue>
      <validValue name="suspended" description="The operator suspended it.">3</validValue>
      <validValue name="removed" description="The operator removed it from the market.">4</validValue>
      <validValue name="matured" description="A trade would not settle before it matures.">5</validValue>
      <validValue name="collateral" description="A bond on a repo segment, where only contracts trade.">6</validValue>
      <validValue name="cut_off" description="A contract whose cut-off has passed for today.">7</validValue>
      <validValue name="unavailable" description="A contract that cannot be traded on today's dates. Its listing says why.">8</validValue>
      <validValue name="unknown" description="A state from a later version of the schema.">0</validValue>
    </enum>
    <type name="Label" primitiveType="char" length="64" description="The name of something outside the segment, such as an index, an account or another segment."/>
    <type name="Lei" primitiveType="char" length="20" description="A legal entity identifier (ISO 17442)."/>
    <enum name="MatchStage" encodingType="uint8" description="Where a bilateral match stands.">
      <validValue name="pending" description="Its quantity is reserved, and it waits for an answer.">1</validValue>
      <validValue name="accepted" description="The quote's owner accepted it. Its fill follows.">2</validValue>
      <validValue name="timed_out" description="Nobody answered in time, which accepts it. Its fill follows.">3</validValue>
      <validValue name="refused" description="A party refused it.">4</validValue>
      <validValue name="cancelled" description="A suspension ended it, or the venue was down until another trading day.">5</validValue>
      <validValue name="unknown" description="A stage from a later version of the schema.">0</validValue>
    </enum>
    <enum name="Method" encodingType="uint8" description="How a trade is made.">
      <validValue name="book" description="In the order book.">1</validValue>
      <validValue name="mid_price" description="At the mid price.">2</validValue>
      <validValue name="from_scratch" description="Agreed outside the venue, and registered.">3</validValue>
      <validValue name="from_best" description="Negotiated with the owner of the best quote, and registered.">4</validValue>
      <validValue name="rfq" description="By a request for quote.">5</validValue>
      <validValue name="click" description="By an executable order on an inventory quote.">6</validValue>
      <validValue name="unknown" description="A method from a later version of the schema.">0</validValue>
    </enum>
    <type name="Note" primitiveType="char" length="240" description="One line of UTF-8 text."/>
    <type name="Percent" primitiveType="int64" description="A percentage. On the wire it is a whole number of billionths: 0.5% is 500000000."/>
    <type name="OptionalPercent" primitiveType="int64" presence="optional" nullValue="-9223372036854775808" description="A percentage. On the wire it is a whole number of billionths: 0.5% is 500000000."/>
    <enum name="Phase" encodingType="uint8" description="A phase of the trading day.">
      <validValue name="closed" description="Nothing trades and nothing rests.">1</validValue>
      <validValue name="pre_market" description="Quotes are taken, and seen by their owners alone.">2</validValue>
      <validValue name="preliminary" description="Quotes are public and orders trade against them, but quotes do not match each other.">3</validValue>
      <validValue name="open" description="Everything matches.">4</validValue>
      <validValue name="unknown" description="A phase from a later version of the schema.">0</validValue>
    </enum>
    <type name="Price" primitiveType="int64" description="A clean price per 100 of nominal or, where the instrument is quoted in yield, a yield in percent. On the wire it is a whole number of billionths: 99.95 is 99950000000."/>
    <type name="OptionalPrice" primitiveType="int64" presence="optional" nullValue="-9223372036854775808" description="A clean price per 100 of nominal or, where the instrument is quoted in yield, a yield in percent. On the wire it is a whole number of billionths: 99.95 is 99950000000."/>
    <type name="Qty" primitiveType="uint64" description="An amount in whole units of the segment's currency; for a bond, its nominal."/>
    <type name="OptionalQty" primitiveType="uint64" presence="optional" nullValue="18446744073709551615" description="An amount in whole units of the segment's currency; for a bond, its nominal."/>
    <enum name="Quoting" encodingType="uint8" description="What the prices of an instrument are.">
      <validValue name="price" description="Clean prices per 100 of nominal.">1</validValue>
      <validValue name="yield" description="Simple ACT/360 yields in percent, so that a lower number is a higher price.">2</validValue>
      <validValue name="rate" description="Repo rates in percent. The best bid is the lowest.">3</validValue>
      <validValue name="unknown" description="A convention from a later version of the schema.">0</validValue>
    </enum>
    <enum name="Reason" encodingType="uint16" description="Why a command was rejected. A rejected command changes nothing.">
      <validValue name="unknown" description="A reason from a later version of the schema.">0</validValue>
      <validValue name="no_profile" description="The segment has no profile yet.">1</validValue>
      <validValue name="unknown_participant" description="No participant has this code.">2</validValue>
      <validValue name="unknown_login" description="No login has this user name.">3</validValue>
      <validValue name="unknown_instrument" description="No instrument has this name.">4</validValue>
      <validValue name="unknown_quote" description="The participant has neither a quote with a side left nor a stored mid-price order with this id on this instrument.">5</validValue>
      <validValue name="missing_request_number" description="A request from a login must be numbered from 1.">6</validValue>
      <validValue name="unsupported_command" description="The command comes from a later version of the schema than the engine.">7</validValue>
      <validValue name="market_closed" description="The market is closed (Italy Provisions 7).">10</validValue>
      <validValue name="order_in_pre_market" description="The pre-market takes quotes and indications only (Italy Provisions 7).">11</validValue>
      <validValue name="role_may_not_quote" description="The participant's role does not let it quote (Italy Rules 13.1).">12</validValue>
      <validValue name="role_may_not_order" description="The participant's role does not let it send orders (Italy Rules 13.1).">13</validValue>
      <validValue name="participant_suspended" description="The participant is suspended (Italy Rules 11.4).">14</validValue>
      <validValue name="instrument_suspended" description="The instrument is suspended (Italy Rules 3.6).">15</validValue>
      <validValue name="instrument_halted" description="The instrument's circuit breaker has tripped (Italy Provisions 3).">16</validValue>
      <validValue name="instrument_matured" description="A trade today would not settle before the bond matures.">17</validValue>
      <validValue name="empty_quote" description="The quote has neither a bid nor an ask (Italy Rules 13.3).">20</validValue>
      <validValue name="crossed_quote" description="The quote's bid is not below its ask; in yield or rate, not above it.">21</validValue>
      <validValue name="price_out_of_range" description="The price is not positive, is beyond a million, or has more than nine decimals. A yield may be zero or negative, as long as it implies a price, and a rate is from -100 to 100.">22</validValue>
      <validValue name="price_off_tick" description="The price is not a multiple of tick.">23</validValue>
      <validValue name="price_outside_collar" description="The price is more than price_collar percent from the reference price (Italy Rules 11.3).">24</validValue>
      <validValue name="quantity_off_increment" description="The quantity is not a multiple of increment (Italy Rules 13.2).">25</validValue>
      <validValue name="below_minimum_quote_size" description="A side of a two-sided quote is below min_quote (Italy Rules 4.1).">26</validValue>
      <validValue name="below_minimum_single_size" description="A one-sided quote is below min_single (Italy Rules 4.1).">27</validValue>
      <validValue name="below_minimum_trade_size" description="An order is below min_trade (Italy Rules 4.1).">28</validValue>
      <validValue name="above_maximum_quantity" description="The quantity is above max_qty (Italy Rules 11.3).">29</validValue>
      <validValue name="above_maximum_value" description="Quantity times price over 100 is above max_value (Italy Rules 11.3).">30</validValue>
      <validValue name="show_off_increment" description="The displayed part is not a multiple of increment (Italy Rules 13.2).">31</validValue>
      <validValue name="show_below_minimum" description="The displayed part is below min_quote; on repo, below min_trade (Italy Rules 13.4, 39.5).">32</validValue>
      <validValue name="show_above_quantity" description="The displayed part is above the quantity (Italy Rules 13.4).">33</validValue>
      <validValue name="too_much_hidden" description="The quantity is more than 100,000 times the displayed part.">34</validValue>
      <validValue name="too_many_quotes" description="The participant already has max_quotes quotes on this instrument (Italy Rules 11.3).">35</validValue>
      <validValue name="book_full" description="The segment already holds two million quotes.">36</validValue>
      <validValue name="mass_quote_size" description="A message of many quotes must have from 1 to 400.">37</validValue>
      <validValue name="invalid_profile" description="The profile cannot be read.">50</validValue>
      <validValue name="profile_conflict" description="The new profile lacks a class or a role that is in use, changes how such a class is quoted, or requires clearing or own-account trading where a participant or an instrument is set up otherwise.">51</validValue>
      <validValue name="invalid_isin" description="The ISIN is malformed, or its check digit is wrong.">52</validValue>
      <validValue name="invalid_lei" description="The LEI is malformed, or its check digits are wrong.">53</validValue>
      <validValue name="unknown_class" description="The profile has no such class of instruments.">54</validValue>
      <validValue name="role_not_in_segment" description="The profile has no such role.">55</validValue>
      <validValue name="duplicate_instrument" description="The instrument is already listed.">56</validValue>
      <validValue name="duplicate_participant" description="The participant is already admitted.">57</validValue>
      <validValue name="duplicate_login" description="The user name is already taken.">58</validValue>
      <validValue name="invalid_coupon" description="The coupon is not from 0 to 100 percent, or the frequency is not 0, 1, 2, 4 or 12.">59</validValue>
      <validValue name="invalid_dates" description="The accrual start, the first coupon and the maturity are not in that order, or the issue is not before the maturity.">60</validValue>
      <validValue name="limit_out_of_range" description="A tick, size or count is not positive, or a percentage is not from 0 to a million.">61</validValue>
      <validValue name="limits_inconsistent" description="min_trade exceeds min_quote or min_single, or one of them exceeds max_qty.">62</validValue>
      <validValue name="ambiguous_target" description="The command must name exactly one thing to act on.">63</validValue>
      <validValue name="already_suspended" description="It is suspended already.">64</validValue>
      <validValue name="not_suspended" description="It is not suspended, halted or removed by itself, apart from its class or segment.">65</validValue>
      <validValue name="reference_without_instrument" description="A reference price needs one instrument to apply to.">66</validValue>
      <validValue name="too_many_instruments" description="The segment already lists 100,000 instruments.">67</validValue>
      <validValue name="too_many_participants" description="The segment already has 10,000 participants.">68</validValue>
      <validValue name="too_many_logins" description="The segment already has 50,000 logins.">69</validValue>
      <validValue name="invalid_state" description="A snapshot holds a state that no commands could lead to.">70</validValue>
      <validValue name="restore_too_late" description="Only a new segment takes a saved state, before any other command.">71</validValue>
      <validValue name="not_admitted" description="The sender is an applicant, was refused or excluded, or has resigned (Italy Rules 6, 8, 10).">100</validValue>
      <validValue name="instrument_removed" description="The instrument was removed from the market (Italy Rules 3.6).">101</validValue>
      <validValue name="maker_status_suspended" description="The market maker's status is suspended, so it sends only orders (Italy Rules 22).">102</validValue>
      <validValue name="capacity_not_allowed" description="The participant may trade only for its own account (Italy Rules 7.1.b; Domestic 3.1.2.a).">103</validValue>
      <validValue name="unknown_trader" description="The trader or decision maker is not among the participant's short codes (Italy Rules 7.1.g, 7.1.o).">104</validValue>
      <validValue name="algorithm_not_certified" description="The participant has not certified the algorithm (Italy Rules 7.1.m).">105</validValue>
      <validValue name="unknown_client" description="The client is not among the participant's short codes (Italy Rules 7.1.o).">106</validValue>
      <validValue name="above_own_quantity" description="The quantity is above the participant's own limit.">107</validValue>
      <validValue name="above_own_value" description="Quantity times price over 100 is above the participant's own limit.">108</validValue>
      <validValue name="above_close_out" description="The order is for more than the operator has allowed to close out (Italy Rules 51.5).">109</validValue>
      <validValue name="wrong_time_in_force" description="This kind of order cannot have this time in force (Italy Rules 13.5).">110</validValue>
      <validValue name="no_mid_price_crossing" description="The profile has no mid-price crossing for this class (Italy Rules 16.1).">120</validValue>
      <validValue name="below_minimum_mid_size" description="The quantity or least fill is below min_mid, or Large in Scale for a liquid bond (Italy Rules 16.2, 16.3).">121</validValue>
      <validValue name="fill_above_quantity" description="The least fill is above the quantity.">122</validValue>
      <validValue name="too_many_mid_orders" description="The participant already has 50 mid-price orders stored on this instrument.">123</validValue>
      <validValue name="mid_not_supplied" description="This class takes its mid price from its own book (Domestic 4.7.1).">124</validValue>
      <validValue name="no_registration" description="The profile has no trade registration (Italy Rules 17).">130</validValue>
      <validValue name="below_minimum_registration_size" description="The quantity is below min_registration, or Large in Scale for a liquid bond (Italy Rules 17.1).">131</validValue>
      <validValue name="own_counterparty" description="A participant cannot be its own counterparty.">132</validValue>
      <validValue name="counterparty_cannot_trade" description="The other party is unknown, or may not make this trade now.">133</validValue>
      <validValue name="no_best_quote" description="No other participant has a quote on the opposite side (Italy Rules 17.2.b).">134</validValue>
      <validValue name="agreed_in_future" description="The time of agreement has not come yet, or is given from best.">135</validValue>
      <validValue name="unknown_registration" description="The participant is party to no open registration with this number.">136</validValue>
      <validValue name="not_your_turn" description="The other party has to answer first.">137</validValue>
      <validValue name="unexpected_terms" description="A counter needs other terms, and no other reply takes any. A dispute cannot ask for the trade's own price.">138</validValue>
      <validValue name="too_many_registrations" description="The participant has already proposed 100 registrations that are open.">139</validValue>
      <validValue name="unknown_trade" description="There is no such trade, it can no longer change, or the sender is not a party to it.">140</validValue>
      <validValue name="trade_already_cancelled" description="The trade is cancelled already.">141</validValue>
      <validValue name="dispute_too_late" description="The time to ask or agree ended shortly after the close of the trade's day (Italy Provisions 8.1).">142</validValue>
      <validValue name="already_disputed" description="The participant has already asked for this.">143</validValue>
      <validValue name="not_disputed" description="The trade has no open dispute; for a disclosure, no late collateral either.">144</validValue>
      <validValue name="outside_dispute_window" description="No party asked for a cancellation soon enough for the unilateral test (Italy Provisions 8.2.b).">145</validValue>
      <validValue name="poll_size" description="A poll needs from 3 to 5 quotes, unless an earlier repo gives the fair value; on BondVision cash, five values (Italy Provisions 8.2.d, 17.3; BV Europe 4.8.4).">146</validValue>
      <validValue name="party_polled" description="A poll must leave out the parties to the trade, and ask no bank twice (Italy Provisions 8.2.d).">147</validValue>
      <validValue name="price_not_agreed" description="The two parties have not both asked for this price (Italy Provisions 8.2.i).">148</validValue>
      <validValue name="cause_not_allowed" description="The operator cannot cancel these trades for this cause.">149</validValue>
      <validValue name="invalid_period" description="The period ends before it begins, or has not ended yet.">150</validValue>
      <validValue name="wrong_side_of_period" description="An exception must be inside the incident's period, and an addition outside it (Italy Provisions 8.3).">151</validValue>
      <validValue name="not_grey" description="The bond is not on the grey market (Italy Rules 3.4).">152</validValue>
      <validValue name="not_an_applicant" description="The participant has no open application (Italy Rules 6).">160</validValue>
      <validValue name="application_incomplete" description="Documents are missing from the application (Italy Rules 6.1).">161</validValue>
      <validValue name="category_not_allowed" description="This kind of entity cannot have this role here (Italy Rules 5.1, 5.2, 20.1).">162</validValue>
      <validValue name="capital_too_low" description="The capital is below the minimum for the role (Italy Rules 5.3.d, 20.1.a).">163</validValue>
      <validValue name="turnover_too_low" description="The last twelve months' turnover is below the minimum for the role (Italy Rules 5.3.h, 20.1.c).">164</validValue>
      <validValue name="no_settlement_account" description="The applicant has no link to a settlement institution (Italy Rules 5.3.b).">165</validValue>
      <validValue name="ccp_required" description="Every participant of this segment must clear through the central counterparty (Italy Rules 5.3.b, 23.2).">166</validValue>
      <validValue name="not_tested" description="The applicant's software has not passed the conformance test (Italy Rules 5.3.f).">167</validValue>
      <validValue name="not_a_market_maker" description="The participant is not in the Market Makers' Register (Italy Rules 19).">168</validValue>
      <validValue name="notice_too_short" description="The day is too near: sizes need five trading days, leaving the Register 15 days, and resigning three months.">169</validValue>
      <validValue name="invalid_short_code" description="A short code is from 1, and a participant has at most 100,000.">170</validValue>
      <validValue name="own_account_only" description="On this segment, or in this role, nobody may trade other than for its own account (Italy Rules 7.1.b; BV Europe 3.3.2.c).">171</validValue>
      <validValue name="invalid_hours" description="The open and the close can only move later, in that order, before they have passed and within their day.">180</validValue>
      <validValue name="invalid_notice" description="A notice has from 1 to 8,000 bytes.">181</validValue>
      <validValue name="invalid_holiday" description="The day is today and has begun to trade, or the segment already has 10,000 such days.">182</validValue>
      <validValue name="invalid_rate" description="A rate is from -100 to 100 percent, and an index is positive and at most a million.">183</validValue>
      <validValue name="too_many_rates" description="The segment already holds a million fixings and index values.">184</validValue>
      <validValue name="too_many_notices" description="The segment already has 100,000 changes of limits waiting for their day.">185</validValue>
      <validValue name="missing_fixing" description="The floating rate for the coupon period is not known.">186</validValue>
      <validValue name="missing_index" description="The price index is not known for a month that the bond needs.">187</validValue>
      <validValue name="no_yield" description="No yield within the range of -90 to 1,000 percent gives this price.">188</validValue>
      <validValue name="terms_incomplete" description="The bond's terms lack something that its class needs, such as a coupon or a base index.">189</validValue>
      <validValue name="not_on_this_segment" description="The profile lacks the mechanism that this command or field belongs to, such as repo, requests for quote or splits.">200</validValue>
      <validValue name="collateral_only" description="On a repo segment a bond is collateral, and only contracts trade.">201</validValue>
      <validValue name="past_cut_off" description="Today's cut-off for this kind of contract has passed (Italy Provisions 15).">202</validValue>
      <validValue name="invalid_contract" description="A contract has a known form and either a listed bond or a basket.">203</validValue>
      <validValue name="invalid_term" description="A repo needs a known term or an end, and not both. ON, TN and SN take no start.">204</validValue>
      <validValue name="not_a_settlement_day" description="Nothing settles on the day of the start or the end.">205</validValue>
      <validValue name="start_passed" description="The start is before today, or the trade to be split has settled.">206</validValue>
      <validValue name="start_too_far" description="The start is further ahead than the profile allows (Italy Provisions 16.7).">207</validValue>
      <validValue name="term_too_short" description="The end is not after the start (Italy Provisions 16.7).">208</validValue>
      <validValue name="term_too_long" description="The term is longer than the profile allows (Italy Provisions 16.7).">209</validValue>
      <validValue name="outlives_bond" description="The repo would not end before the bond matures.">210</validValue>
      <validValue name="starts_before_issue" description="The repo would start before the bond is issued.">211</validValue>
      <validValue name="not_cleared" description="A CCP-only quote needs an owner and a contract that the central counterparty clears (Italy Rules 39.2).">212</validValue>
      <validValue name="unknown_match" description="The two have no pending match for this order, and no last look for this request.">213</validValue>
      <validValue name="ground_needed" description="A refusal needs credit or documentation, and an acceptance takes no reason (Italy Rules 41.2).">214</validValue>
      <validValue name="no_credit" description="A block or an exposure limit, of either party, stops this bilateral trade (Italy Rules 41.3).">215</validValue>
      <validValue name="not_awaiting_clearing" description="The trade does not wait for the central counterparty (Italy Rules 41.7).">216</validValue>
      <validValue name="role_may_not_register" description="The two roles may not register a trade in this way (Italy Rules 38).">217</validValue>
      <validValue name="nothing_to_allocate" description="The trade is a special or tri-party, or has its securities already (Italy Rules 42).">220</validValue>
      <validValue name="not_the_seller" description="Only the seller allocates (Italy Rules 42.1).">221</validValue>
      <validValue name="too_many_securities" description="There are more securities than a trade of this size may have (Italy Provisions 18.1).">222</validValue>
      <validValue name="not_eligible" description="The security is not a bond of the basket, or is suspended or removed.">223</validValue>
      <validValue name="duplicate_security" description="A security is named twice.">224</validValue>
      <validValue name="amounts_do_not_add_up" description="Each amount must be above 0, and together they must be the trade's quantity.">225</validValue>
      <validValue name="piece_too_small" description="In a large basket only one security may cover less than 75 million (Italy Provisions 18.2).">226</validValue>
      <validValue name="role_may_not_request" description="The participant's role does not let it ask for quotes (Italy Rules 38).">230</validValue>
      <validValue name="role_may_not_provide" description="The participant's role does not let it answer requests or give indications (Italy Rules 38).">231</validValue>
      <validValue name="kind_not_allowed" description="The segment has no such kind of request.">232</validValue>
      <validValue name="wrong_legs" description="The legs do not fit the kind of request, in number or in sides.">233</validValue>
      <validValue name="duplicate_leg" description="Two legs have the same instrument and dates.">234</validValue>
      <validValue name="dealer_count" description="A request needs a dealer, and no more than the profile allows.">235</validValue>
      <validValue name="duplicate_dealer" description="A participant is named twice.">236</validValue>
      <validValue name="duplicate_request" description="The participant has an open request with this id.">237</validValue>
      <validValue name="too_many_requests" description="The participant already has 20,000 open requests, or the segment 200,000.">238</validValue>
      <validValue name="unknown_request" description="There is no such open request, the dealer is not part of it, or its legs are not those that the dealer gives.">239</validValue>
      <validValue name="price_count" description="A quote needs one price for each leg. Only a list may leave some of its open legs out.">240</validValue>
      <validValue name="invalid_live_time" description="A quote must live for at least a second.">241</validValue>
      <validValue name="not_quoted" description="The dealer has no price for the leg.">242</validValue>
      <validValue name="quote_lapsed" description="The quote's live time is over.">243</validValue>
      <validValue name="invalid_leg" description="A leg is unknown, has traded or is named twice. Only a list trades in parts.">244</validValue>
      <validValue name="price_changed" description="The dealer has changed the price that the requester accepts.">245</validValue>
      <validValue name="too_many_indications" description="The participant already has 100 indications on this instrument, the segment has a million, or an axe names more than 1,000 requesters.">246</validValue>
      <validValue name="not_served" description="The dealer does not serve the client.">250</validValue>
      <validValue name="instrument_requested" description="The participant has an open request on this instrument (BV Italia 10.c).">251</validValue>
      <validValue name="nothing_to_complete" description="A completion is one leg with the instrument and side of the requester's own standing trade of today, which was of at least the minimum size and has not been completed (BV Italia 2.2).">252</validValue>
      <validValue name="not_executable" description="The request is still collecting quotes (BV Europe 4.6.1).">253</validValue>
      <validValue name="already_executable" description="The request's execution phase has already begun, or its quotes were firm from the start.">254</validValue>
      <validValue name="too_many_extensions" description="The request has been extended as often as the profile allows.">255</validValue>
      <validValue name="awaiting_dealer" description="The dealer has yet to answer the last acceptance or click.">256</validValue>
      <validValue name="no_inventory_quote" description="The dealer shows the participant no inventory quote at this price (BV Europe 4.6.2).">257</validValue>
      <validValue name="outside_size_range" description="The quantity is outside the inventory quote's range, or its least is above its most.">258</validValue>
      <validValue name="name_required" description="The segment has no anonymous indications (BV Europe 4.4.4).">259</validValue>
      <validValue name="not_the_client" description="Only the client splits a trade (BV Italia 11.4).">260</validValue>
      <validValue name="share_count" description="A split has from 1 to 400 shares.">261</validValue>
      <validValue name="duplicate_account" description="A sub-account is named twice.">262</validValue>
      <validValue name="not_recognised" description="A dealer must be a recognised market maker or primary dealer (BV Europe 3.1.4).">263</validValue>
      <validValue name="classic_only" description="A tri-party repo is classic only (BV Europe 4.2.4).">264</validValue>
      <validValue name="invalid_account" description="A sub-account's name is empty, or is not ASCII without spaces.">265</validValue>
      <validValue name="allocation_too_large" description="An allocation names more than 1,000 bonds, or the market maker has 24 that wait for their day.">270</validValue>
      <validValue name="too_many_exemptions" description="The segment already holds 100,000 exemptions.">271</validValue>
      <validValue name="not_a_lesser_role" description="Outside its classes a participant has a lesser role that may send orders, on a segment of bonds with a book.">272</validValue>
    </enum>
    <enum name="OptionalReason" encodingType="uint16" description="Why a command was rejected. A rejected command changes nothing.">
      <validValue name="unknown" description="A reason from a later version of the schema.">0</validValue>
      <validValue name="no_profile" description="The segment has no profile yet.">1</validValue>
      <validValue name="unknown_participant" description="No participant has this code.">2</validValue>
      <validValue name="unknown_login" description="No login has this user name.">3</validValue>
      <validValue name="unknown_instrument" description="No instrument has this name.">4</validValue>
      <validValue name="unknown_quote" description="The participant has neither a quote with a side left nor a stored mid-price order with this id on this instrument.">5</validValue>
      <validValue name="missing_request_number" description="A request from a login must be numbered from 1.">6</validValue>
      <validValue name="unsupported_command" description="The command comes from a later version of the schema than the engine.">7</validValue>
      <validValue name="market_closed" description="The market is closed (Italy Provisions 7).">10</validValue>
      <validValue name="order_in_pre_market" description="The pre-market takes quotes and indications only (Italy Provisions 7).">11</validValue>
      <validValue name="role_may_not_quote" description="The participant's role does not let it quote (Italy Rules 13.1).">12</validValue>
      <validValue name="role_may_not_order" description="The participant's role does not let it send orders (Italy Rules 13.1).">13</validValue>
      <validValue name="participant_suspended" description="The participant is suspended (Italy Rules 11.4).">14</validValue>
      <validValue name="instrument_suspended" description="The instrument is suspended (Italy Rules 3.6).">15</validValue>
      <validValue name="instrument_halted" description="The instrument's circuit breaker has tripped (Italy Provisions 3).">16</validValue>
      <validValue name="instrument_matured" description="A trade today would not settle before the bond matures.">17</validValue>
      <validValue name="empty_quote" description="The quote has neither a bid nor an ask (Italy Rules 13.3).">20</validValue>
      <validValue name="crossed_quote" description="The quote's bid is not below its ask; in yield or rate, not above it.">21</validValue>
      <validValue name="price_out_of_range" description="The price is not positive, is beyond a million, or has more than nine decimals. A yield may be zero or negative, as long as it implies a price, and a rate is from -100 to 100.">22</validValue>
      <validValue name="price_off_tick" description="The price is not a multiple of tick.">23</validValue>
      <validValue name="price_outside_collar" description="The price is more than price_collar percent from the reference price (Italy Rules 11.3).">24</validValue>
      <validValue name="quantity_off_increment" description="The quantity is not a multiple of increment (Italy Rules 13.2).">25</validValue>
      <validValue name="below_minimum_quote_size" description="A side of a two-sided quote is below min_quote (Italy Rules 4.1).">26</validValue>
      <validValue name="below_minimum_single_size" description="A one-sided quote is below min_single (Italy Rules 4.1).">27</validValue>
      <validValue name="below_minimum_trade_size" description="An order is below min_trade (Italy Rules 4.1).">28</validValue>
      <validValue name="above_maximum_quantity" description="The quantity is above max_qty (Italy Rules 11.3).">29</validValue>
      <validValue name="above_maximum_value" description="Quantity times price over 100 is above max_value (Italy Rules 11.3).">30</validValue>
      <validValue name="show_off_increment" description="The displayed part is not a multiple of increment (Italy Rules 13.2).">31</validValue>
      <validValue name="show_below_minimum" description="The displayed part is below min_quote; on repo, below min_trade (Italy Rules 13.4, 39.5).">32</validValue>
      <validValue name="show_above_quantity" description="The displayed part is above the quantity (Italy Rules 13.4).">33</validValue>
      <validValue name="too_much_hidden" description="The quantity is more than 100,000 times the displayed part.">34</validValue>
      <validValue name="too_many_quotes" description="The participant already has max_quotes quotes on this instrument (Italy Rules 11.3).">35</validValue>
      <validValue name="book_full" description="The segment already holds two million quotes.">36</validValue>
      <validValue name="mass_quote_size" description="A message of many quotes must have from 1 to 400.">37</validValue>
      <validValue name="invalid_profile" description="The profile cannot be read.">50</validValue>
      <validValue name="profile_conflict" description="The new profile lacks a class or a role that is in use, changes how such a class is quoted, or requires clearing or own-account trading where a participant or an instrument is set up otherwise.">51</validValue>
      <validValue name="invalid_isin" description="The ISIN is malformed, or its check digit is wrong.">52</validValue>
      <validValue name="invalid_lei" description="The LEI is malformed, or its check digits are wrong.">53</validValue>
      <validValue name="unknown_class" description="The profile has no such class of instruments.">54</validValue>
      <validValue name="role_not_in_segment" description="The profile has no such role.">55</validValue>
      <validValue name="duplicate_instrument" description="The instrument is already listed.">56</validValue>
      <validValue name="duplicate_participant" description="The participant is already admitted.">57</validValue>
      <validValue name="duplicate_login" description="The user name is already taken.">58</validValue>
      <validValue name="invalid_coupon" description="The coupon is not from 0 to 100 percent, or the frequency is not 0, 1, 2, 4 or 12.">59</validValue>
      <validValue name="invalid_dates" description="The accrual start, the first coupon and the maturity are not in that order, or the issue is not before the maturity.">60</validValue>
      <validValue name="limit_out_of_range" description="A tick, size or count is not positive, or a percentage is not from 0 to a million.">61</validValue>
      <validValue name="limits_inconsistent" description="min_trade exceeds min_quote or min_single, or one of them exceeds max_qty.">62</validValue>
      <validValue name="ambiguous_target" description="The command must name exactly one thing to act on.">63</validValue>
      <validValue name="already_suspended" description="It is suspended already.">64</validValue>
      <validValue name="not_suspended" description="It is not suspended, halted or removed by itself, apart from its class or segment.">65</validValue>
      <validValue name="reference_without_instrument" description="A reference price needs one instrument to apply to.">66</validValue>
      <validValue name="too_many_instruments" description="The segment already lists 100,000 instruments.">67</validValue>
      <validValue name="too_many_participants" description="The segment already has 10,000 participants.">68</validValue>
      <validValue name="too_many_logins" description="The segment already has 50,000 logins.">69</validValue>
      <validValue name="invalid_state" description="A snapshot holds a state that no commands could lead to.">70</validValue>
      <validValue name="restore_too_late" description="Only a new segment takes a saved state, before any other command.">71</validValue>
      <validValue name="not_admitted" description="The sender is an applicant, was refused or excluded, or has resigned (Italy Rules 6, 8, 10).">100</validValue>
      <validValue name="instrument_removed" description="The instrument was removed from the market (Italy Rules 3.6).">101</validValue>
      <validValue name="maker_status_suspended" description="The market maker's status is suspended, so it sends only orders (Italy Rules 22).">102</validValue>
      <validValue name="capacity_not_allowed" description="The participant may trade only for its own account (Italy Rules 7.1.b; Domestic 3.1.2.a).">103</validValue>
      <validValue name="unknown_trader" description="The trader or decision maker is not among the participant's short codes (Italy Rules 7.1.g, 7.1.o).">104</validValue>
      <validValue name="algorithm_not_certified" description="The participant has not certified the algorithm (Italy Rules 7.1.m).">105</validValue>
      <validValue name="unknown_client" description="The client is not among the participant's short codes (Italy Rules 7.1.o).">106</validValue>
      <validValue name="above_own_quantity" description="The quantity is above the participant's own limit.">107</validValue>
      <validValue name="above_own_value" description="Quantity times price over 100 is above the participant's own limit.">108</validValue>
      <validValue name="above_close_out" description="The order is for more than the operator has allowed to close out (Italy Rules 51.5).">109</validValue>
      <validValue name="wrong_time_in_force" description="This kind of order cannot have this time in force (Italy Rules 13.5).">110</validValue>
      <validValue name="no_mid_price_crossing" description="The profile has no mid-price crossing for this class (Italy Rules 16.1).">120</validValue>
      <validValue name="below_minimum_mid_size" description="The quantity or least fill is below min_mid, or Large in Scale for a liquid bond (Italy Rules 16.2, 16.3).">121</validValue>
      <validValue name="fill_above_quantity" description="The least fill is above the quantity.">122</validValue>
      <validValue name="too_many_mid_orders" description="The participant already has 50 mid-price orders stored on this instrument.">123</validValue>
      <validValue name="mid_not_supplied" description="This class takes its mid price from its own book (Domestic 4.7.1).">124</validValue>
      <validValue name="no_registration" description="The profile has no trade registration (Italy Rules 17).">130</validValue>
      <validValue name="below_minimum_registration_size" description="The quantity is below min_registration, or Large in Scale for a liquid bond (Italy Rules 17.1).">131</validValue>
      <validValue name="own_counterparty" description="A participant cannot be its own counterparty.">132</validValue>
      <validValue name="counterparty_cannot_trade" description="The other party is unknown, or may not make this trade now.">133</validValue>
      <validValue name="no_best_quote" description="No other participant has a quote on the opposite side (Italy Rules 17.2.b).">134</validValue>
      <validValue name="agreed_in_future" description="The time of agreement has not come yet, or is given from best.">135</validValue>
      <validValue name="unknown_registration" description="The participant is party to no open registration with this number.">136</validValue>
      <validValue name="not_your_turn" description="The other party has to answer first.">137</validValue>
      <validValue name="unexpected_terms" description="A counter needs other terms, and no other reply takes any. A dispute cannot ask for the trade's own price.">138</validValue>
      <validValue name="too_many_registrations" description="The participant has already proposed 100 registrations that are open.">139</validValue>
      <validValue name="unknown_trade" description="There is no such trade, it can no longer change, or the sender is not a party to it.">140</validValue>
      <validValue name="trade_already_cancelled" description="The trade is cancelled already.">141</validValue>
      <validValue name="dispute_too_late" description="The time to ask or agree ended shortly after the close of the trade's day (Italy Provisions 8.1).">142</validValue>
      <validValue name="already_disputed" description="The participant has already asked for this.">143</validValue>
      <validValue name="not_disputed" description="The trade has no open dispute; for a disclosure, no late collateral either.">144</validValue>
      <validValue name="outside_dispute_window" description="No party asked for a cancellation soon enough for the unilateral test (Italy Provisions 8.2.b).">145</validValue>
      <validValue name="poll_size" description="A poll needs from 3 to 5 quotes, unless an earlier repo gives the fair value; on BondVision cash, five values (Italy Provisions 8.2.d, 17.3; BV Europe 4.8.4).">146</validValue>
      <validValue name="party_polled" description="A poll must leave out the parties to the trade, and ask no bank twice (Italy Provisions 8.2.d).">147</validValue>
      <validValue name="price_not_agreed" description="The two parties have not both asked for this price (Italy Provisions 8.2.i).">148</validValue>
      <validValue name="cause_not_allowed" description="The operator cannot cancel these trades for this cause.">149</validValue>
      <validValue name="invalid_period" description="The period ends before it begins, or has not ended yet.">150</validValue>
      <validValue name="wrong_side_of_period" description="An exception must be inside the incident's period, and an addition outside it (Italy Provisions 8.3).">151</validValue>
      <validValue name="not_grey" description="The bond is not on the grey market (Italy Rules 3.4).">152</validValue>
      <validValue name="not_an_applicant" description="The participant has no open application (Italy Rules 6).">160</validValue>
      <validValue name="application_incomplete" description="Documents are missing from the application (Italy Rules 6.1).">161</validValue>
      <validValue name="category_not_allowed" description="This kind of entity cannot have this role here (Italy Rules 5.1, 5.2, 20.1).">162</validValue>
      <validValue name="capital_too_low" description="The capital is below the minimum for the role (Italy Rules 5.3.d, 20.1.a).">163</validValue>
      <validValue name="turnover_too_low" description="The last twelve months' turnover is below the minimum for the role (Italy Rules 5.3.h, 20.1.c).">164</validValue>
      <validValue name="no_settlement_account" description="The applicant has no link to a settlement institution (Italy Rules 5.3.b).">165</validValue>
      <validValue name="ccp_required" description="Every participant of this segment must clear through the central counterparty (Italy Rules 5.3.b, 23.2).">166</validValue>
      <validValue name="not_tested" description="The applicant's software has not passed the conformance test (Italy Rules 5.3.f).">167</validValue>
      <validValue name="not_a_market_maker" description="The participant is not in the Market Makers' Register (Italy Rules 19).">168</validValue>
      <validValue name="notice_too_short" description="The day is too near: sizes need five trading days, leaving the Register 15 days, and resigning three months.">169</validValue>
      <validValue name="invalid_short_code" description="A short code is from 1, and a participant has at most 100,000.">170</validValue>
      <validValue name="own_account_only" description="On this segment, or in this role, nobody may trade other than for its own account (Italy Rules 7.1.b; BV Europe 3.3.2.c).">171</validValue>
      <validValue name="invalid_hours" description="The open and the close can only move later, in that order, before they have passed and within their day.">180</validValue>
      <validValue name="invalid_notice" description="A notice has from 1 to 8,000 bytes.">181</validValue>
      <validValue name="invalid_holiday" description="The day is today and has begun to trade, or the segment already has 10,000 such days.">182</validValue>
      <validValue name="invalid_rate" description="A rate is from -100 to 100 percent, and an index is positive and at most a million.">183</validValue>
      <validValue name="too_many_rates" description="The segment already holds a million fixings and index values.">184</validValue>
      <validValue name="too_many_notices" description="The segment already has 100,000 changes of limits waiting for their day.">185</validValue>
      <validValue name="missing_fixing" description="The floating rate for the coupon period is not known.">186</validValue>
      <validValue name="missing_index" description="The price index is not known for a month that the bond needs.">187</validValue>
      <validValue name="no_yield" description="No yield within the range of -90 to 1,000 percent gives this price.">188</validValue>
      <validValue name="terms_incomplete" description="The bond's terms lack something that its class needs, such as a coupon or a base index.">189</validValue>
      <validValue name="not_on_this_segment" description="The profile lacks the mechanism that this command or field belongs to, such as repo, requests for quote or splits.">200</validValue>
      <validValue name="collateral_only" description="On a repo segment a bond is collateral, and only contracts trade.">201</validValue>
      <validValue name="past_cut_off" description="Today's cut-off for this kind of contract has passed (Italy Provisions 15).">202</validValue>
      <validValue name="invalid_contract" description="A contract has a known form and either a listed bond or a basket.">203</validValue>
      <validValue name="invalid_term" description="A repo needs a known term or an end, and not both. ON, TN and SN take no start.">204</validValue>
      <validValue name="not_a_settlement_day" description="Nothing settles on the day of the start or the end.">205</validValue>
      <validValue name="start_passed" description="The start is before today, or the trade to be split has settled.">206</validValue>
      <validValue name="start_too_far" description="The start is further ahead than the profile allows (Italy Provisions 16.7).">207</validValue>
      <validValue name="term_too_short" description="The end is not after the start (Italy Provisions 16.7).">208</validValue>
      <validValue name="term_too_long" description="The term is longer than the profile allows (Italy Provisions 16.7).">209</validValue>
      <validValue name="outlives_bond" description="The repo would not end before the bond matures.">210</validValue>
      <validValue name="starts_before_issue" description="The repo would start before the bond is issued.">211</validValue>
      <validValue name="not_cleared" description="A CCP-only quote needs an owner and a contract that the central counterparty clears (Italy Rules 39.2).">212</validValue>
      <validValue name="unknown_match" description="The two have no pending match for this order, and no last look for this request.">213</validValue>
      <validValue name="ground_needed" description="A refusal needs credit or documentation, and an acceptance takes no reason (Italy Rules 41.2).">214</validValue>
      <validValue name="no_credit" description="A block or an exposure limit, of either party, stops this bilateral trade (Italy Rules 41.3).">215</validValue>
      <validValue name="not_awaiting_clearing" description="The trade does not wait for the central counterparty (Italy Rules 41.7).">216</validValue>
      <validValue name="role_may_not_register" description="The two roles may not register a trade in this way (Italy Rules 38).">217</validValue>
      <validValue name="nothing_to_allocate" description="The trade is a special or tri-party, or has its securities already (Italy Rules 42).">220</validValue>
      <validValue name="not_the_seller" description="Only the seller allocates (Italy Rules 42.1).">221</validValue>
      <validValue name="too_many_securities" description="There are more securities than a trade of this size may have (Italy Provisions 18.1).">222</validValue>
      <validValue name="not_eligible" description="The security is not a bond of the basket, or is suspended or removed.">223</validValue>
      <validValue name="duplicate_security" description="A security is named twice.">224</validValue>
      <validValue name="amounts_do_not_add_up" description="Each amount must be above 0, and together they must be the trade's quantity.">225</validValue>
      <validValue name="piece_too_small" description="In a large basket only one security may cover less than 75 million (Italy Provisions 18.2).">226</validValue>
      <validValue name="role_may_not_request" description="The participant's role does not let it ask for quotes (Italy Rules 38).">230</validValue>
      <validValue name="role_may_not_provide" description="The participant's role does not let it answer requests or give indications (Italy Rules 38).">231</validValue>
      <validValue name="kind_not_allowed" description="The segment has no such kind of request.">232</validValue>
      <validValue name="wrong_legs" description="The legs do not fit the kind of request, in number or in sides.">233</validValue>
      <validValue name="duplicate_leg" description="Two legs have the same instrument and dates.">234</validValue>
      <validValue name="dealer_count" description="A request needs a dealer, and no more than the profile allows.">235</validValue>
      <validValue name="duplicate_dealer" description="A participant is named twice.">236</validValue>
      <validValue name="duplicate_request" description="The participant has an open request with this id.">237</validValue>
      <validValue name="too_many_requests" description="The participant already has 20,000 open requests, or the segment 200,000.">238</validValue>
      <validValue name="unknown_request" description="There is no such open request, the dealer is not part of it, or its legs are not those that the dealer gives.">239</validValue>
      <validValue name="price_count" description="A quote needs one price for each leg. Only a list may leave some of its open legs out.">240</validValue>
      <validValue name="invalid_live_time" description="A quote must live for at least a second.">241</validValue>
      <validValue name="not_quoted" description="The dealer has no price for the leg.">242</validValue>
      <validValue name="quote_lapsed" description="The quote's live time is over.">243</validValue>
      <validValue name="invalid_leg" description="A leg is unknown, has traded or is named twice. Only a list trades in parts.">244</validValue>
      <validValue name="price_changed" description="The dealer has changed the price that the requester accepts.">245</validValue>
      <validValue name="too_many_indications" description="The participant already has 100 indications on this instrument, the segment has a million, or an axe names more than 1,000 requesters.">246</validValue>
      <validValue name="not_served" description="The dealer does not serve the client.">250</validValue>
      <validValue name="instrument_requested" description="The participant has an open request on this instrument (BV Italia 10.c).">251</validValue>
      <validValue name="nothing_to_complete" description="A completion is one leg with the instrument and side of the requester's own standing trade of today, which was of at least the minimum size and has not been completed (BV Italia 2.2).">252</validValue>
      <validValue name="not_executable" description="The request is still collecting quotes (BV Europe 4.6.1).">253</validValue>
      <validValue name="already_executable" description="The request's execution phase has already begun, or its quotes were firm from the start.">254</validValue>
      <validValue name="too_many_extensions" description="The request has been extended as often as the profile allows.">255</validValue>
      <validValue name="awaiting_dealer" description="The dealer has yet to answer the last acceptance or click.">256</validValue>
      <validValue name="no_inventory_quote" description="The dealer shows the participant no inventory quote at this price (BV Europe 4.6.2).">257</validValue>
      <validValue name="outside_size_range" description="The quantity is outside the inventory quote's range, or its least is above its most.">258</validValue>
      <validValue name="name_required" description="The segment has no anonymous indications (BV Europe 4.4.4).">259</validValue>
      <validValue name="not_the_client" description="Only the client splits a trade (BV Italia 11.4).">260</validValue>
      <validValue name="share_count" description="A split has from 1 to 400 shares.">261</validValue>
      <validValue name="duplicate_account" description="A sub-account is named twice.">262</validValue>
      <validValue name="not_recognised" description="A dealer must be a recognised market maker or primary dealer (BV Europe 3.1.4).">263</validValue>
      <validValue name="classic_only" description="A tri-party repo is classic only (BV Europe 4.2.4).">264</validValue>
      <validValue name="invalid_account" description="A sub-account's name is empty, or is not ASCII without spaces.">265</validValue>
      <validValue name="allocation_too_large" description="An allocation names more than 1,000 bonds, or the market maker has 24 that wait for their day.">270</validValue>
      <validValue name="too_many_exemptions" description="The segment already holds 100,000 exemptions.">271</validValue>
      <validValue name="not_a_lesser_role" description="Outside its classes a participant has a lesser role that may send orders, on a segment of bonds with a book.">272</validValue>
      <validValue name="absent" description="Null.">65535</validValue>
    </enum>
    <enum name="RegistrationStage" encodingType="uint8" description="Where a registration stands, for one party.">
      <validValue name="waiting" description="The other party has yet to answer.">1</validValue>
      <validValue name="your_turn" description="It is this party's turn to answer.">2</validValue>
      <validValue name="accepted" description="It is a trade, whose fill follows.">3</validValue>
      <validValue name="rejected" description="A party rejected it.">4</validValue>
      <validValue name="expired" description="Nobody answered in time.">5</validValue>
      <validValue name="cancelled" description="A halt, a suspension, the close or a restart ended it.">6</validValue>
      <validValue name="unknown" description="A stage from a later version of the schema.">0</validValue>
    </enum>
    <enum name="Reply" encodingType="uint8" description="An answer to a registration.">
      <validValue name="accept" description="Registers the trade on its present terms.">1</validValue>
      <validValue name="reject" description="Ends it.">2</validValue>
      <validValue name="counter" description="Offers other terms.">3</validValue>
    </enum>
    <enum name="RepoForm" encodingType="uint8" description="The legal form of a repo, which decides what becomes of a coupon inside its term.">
      <validValue name="classic" description="The buyer passes the coupon on when it is paid.">1</validValue>
      <validValue name="buy_sell_back" description="The buyer keeps the coupon, and that with interest comes off the end cash.">2</validValue>
      <validValue name="unknown" description="A form from a later version of the schema.">0</validValue>
    </enum>
    <enum name="OptionalRepoForm" encodingType="uint8" description="The legal form of a repo, which decides what becomes of a coupon inside its term.">
      <validValue name="classic" description="The buyer passes the coupon on when it is paid.">1</validValue>
      <validValue name="buy_sell_back" description="The buyer keeps the coupon, and that with interest comes off the end cash.">2</validValue>
      <validValue name="unknown" description="A form from a later version of the schema.">0</validValue>
      <validValue name="absent" description="Null.">255</validValue>
    </enum>
    <enum name="RfqKind" encodingType="uint8" description="What a request for quote is made of.">
      <validValue name="outright" description="One leg.">1</validValue>
      <validValue name="switch" description="Two legs on opposite sides, which trade together with one dealer.">2</validValue>
      <validValue name="butterfly" description="Three legs, two opposite the third, which trade together with one dealer.">3</validValue>
      <validValue name="list" description="Legs that each trade on their own.">4</validValue>
      <validValue name="click" description="One leg at the price of an inventory quote. Only click opens one.">5</validValue>
      <validValue name="unknown" description="A kind from a later version of the schema.">0</validValue>
    </enum>
    <enum name="RfqStage" encodingType="uint8" description="What has happened to a request for quote.">
      <validValue name="declined" description="A dealer will not quote, and hears no more of it.">1</validValue>
      <validValue name="traded" description="A leg has traded with this participant. Its fill follows.">2</validValue>
      <validValue name="traded_away" description="A leg has traded with another dealer.">3</validValue>
      <validValue name="done" description="It is over: every leg has traded, every dealer has declined, or a click was turned down.">4</validValue>
      <validValue name="withdrawn" description="It is over: the requester took it back.">5</validValue>
      <validValue name="expired" description="It is over: its time ran out.">6</validValue>
      <validValue name="cancelled" description="It is over: a suspension, a cut-off, the close or a restart ended it.">7</validValue>
      <validValue name="executable" description="The execution phase has begun: its quotes can be accepted.">8</validValue>
      <validValue name="extended" description="The requester has lengthened the execution phase.">9</validValue>
      <validValue name="lapsed" description="A dealer's quote is suspended, because its live time is over.">10</validValue>
      <validValue name="last_look" description="The requester has accepted a lapsed quote, or clicked. The leg trades if the dealer's answer agrees in time.">11</validValue>
      <validValue name="not_honoured" description="The dealer has said no to that, and its quote is gone.">12</validValue>
      <validValue name="timed_out" description="The dealer has not answered that in time, and its quote is gone.">13</validValue>
      <validValue name="unknown" description="A stage from a later version of the schema.">0</validValue>
    </enum>
    <enum name="Role" encodingType="uint8" description="A participant's role. The segment's profile says which roles it has, and what each may do.">
      <validValue name="unknown" description="A role from a later version of the schema.">0</validValue>
      <validValue name="market_maker" description="Quotes under an obligation, on a cash segment.">1</validValue>
      <validValue name="liquidity_provider" description="Quotes with no obligation, on a cash segment.">2</validValue>
      <validValue name="price_taker" description="Sends orders only, on a cash segment.">3</validValue>
      <validValue name="dealer" description="A dealer on a repo or dealer-to-client segment.">4</validValue>
      <validValue name="quote_provider" description="Answers requests for quote on a repo segment.">5</validValue>
      <validValue name="quote_requester" description="Sends requests for quote on a repo segment.">6</validValue>
      <validValue name="end_user" description="A client on a dealer-to-client segment.">7</validValue>
    </enum>
    <enum name="OptionalRole" encodingType="uint8" description="A participant's role. The segment's profile says which roles it has, and what each may do.">
      <validValue name="unknown" description="A role from a later version of the schema.">0</validValue>
      <validValue name="market_maker" description="Quotes under an obligation, on a cash segment.">1</validValue>
      <validValue name="liquidity_provider" description="Quotes with no obligation, on a cash segment.">2</validValue>
      <validValue name="price_taker" description="Sends orders only, on a cash segment.">3</validValue>
      <validValue name="dealer" description="A dealer on a repo or dealer-to-client segment.">4</validValue>
      <validValue name="quote_provider" description="Answers requests for quote on a repo segment.">5</validValue>
      <validValue name="quote_requester" description="Sends requests for quote on a repo segment.">6</validValue>
      <validValue name="end_user" description="A client on a dealer-to-client segment.">7</validValue>
      <validValue name="absent" description="Null.">255</validValue>
    </enum>
    <enum name="Scope" encodingType="uint8" description="What a suspension covers.">
      <validValue name="instrument" description="The one instrument.">1</validValue>
      <validValue name="class" description="Its whole class.">2</validValue>
      <validValue name="segment" description="The whole segment.">3</validValue>
      <validValue name="unknown" description="A scope from a later version of the schema.">0</validValue>
    </enum>
    <enum name="Side" encodingType="uint8" description="Buying or selling.">
      <validValue name="buy" description="A purchase, or a quote's bid.">1</validValue>
      <validValue name="sell" description="A sale, or a quote's ask.">2</validValue>
    </enum>
    <enum name="OptionalSide" encodingType="uint8" description="Buying or selling.">
      <validValue name="buy" description="A purchase, or a quote's bid.">1</validValue>
      <validValue name="sell" description="A sale, or a quote's ask.">2</validValue>
      <validValue name="absent" description="Null.">255</validValue>
    </enum>
    <enum name="Standing" encodingType="uint8" description="Whether someone is a participant.">
      <validValue name="admitted" description="It is.">1</validValue>
      <validValue name="applicant" description="It has applied.">2</validValue>
      <validValue name="refused" description="Its application was refused. It may apply again.">3</validValue>
      <validValue name="excluded" description="It was excluded.">4</validValue>
      <validValue name="resigned" description="It has resigned.">5</validValue>
      <validValue name="unknown" description="A standing from a later version of the schema.">0</validValue>
    </enum>
    <enum name="Supplement" encodingType="uint8" description="The step of a supplementary deferral that a publication is.">
      <validValue name="volo" description="The volume is omitted.">1</validValue>
      <validValue name="fulv" description="The full details, after volo.">2</validValue>
      <validValue name="fwaf" description="A week's aggregate, whose trades follow.">3</validValue>
      <validValue name="fulj" description="The full details, after fwaf.">4</validValue>
      <validValue name="idaf" description="An aggregate whose trades stay unpublished.">5</validValue>
      <validValue name="volw" description="The volume is omitted, and will be part of an aggregate.">6</validValue>
      <validValue name="coaf" description="The aggregate, after volw.">7</validValue>
      <validValue name="datf" description="A day's aggregate, whose trades follow.">8</validValue>
      <validValue name="fula" description="The full details, after datf.">9</validValue>
      <validValue name="unknown" description="A flag from a later version of the schema.">0</validValue>
    </enum>
    <enum name="OptionalSupplement" encodingType="uint8" description="The step of a supplementary deferral that a publication is.">
      <validValue name="volo" description="The volume is omitted.">1</validValue>
      <validValue name="fulv" description="The full details, after volo.">2</validValue>
      <validValue name="fwaf" description="A week's aggregate, whose trades follow.">3</validValue>
      <validValue name="fulj" description="The full details, after fwaf.">4</validValue>
      <validValue name="idaf" description="An aggregate whose trades stay unpublished.">5</validValue>
      <validValue name="volw" description="The volume is omitted, and will be part of an aggregate.">6</validValue>
      <validValue name="coaf" description="The aggregate, after volw.">7</validValue>
      <validValue name="datf" description="A day's aggregate, whose trades follow.">8</validValue>
      <validValue name="fula" description="The full details, after datf.">9</validValue>
      <validValue name="unknown" description="A flag from a later version of the schema.">0</validValue>
      <validValue name="absent" description="Null.">255</validValue>
    </enum>
    <type name="Symbol" primitiveType="char" length="24" description="The name of an instrument: a bond's ISIN, or a repo contract's symbol."/>
    <type name="Term" primitiveType="char" length="8" description="The term of a repo: ON, TN, SN, or a number of weeks, months or years, such as 1W, 3M or 1Y."/>
    <enum name="TimeInForce" encodingType="uint8" description="What becomes of an order that cannot be filled whole.">
      <validValue name="fak" description="Trades what it can; the rest is cancelled.">1</validValue>
      <validValue name="fok" description="Trades all of its quantity or nothing.">2</validValue>
      <validValue name="fas" description="At the mid price only: trades what it can; the rest waits.">3</validValue>
      <validValue name="aon" description="On repo, in place of fok: all of its quantity from firm quotes, or else from one bilateral quote.">4</validValue>
    </enum>
    <type name="Timestamp" primitiveType="int64" description="Nanoseconds since 1970 UTC; RFC 3339 in JSON."/>
    <type name="OptionalTimestamp" primitiveType="int64" presence="optional" nullValue="-9223372036854775808" description="Nanoseconds since 1970 UTC; RFC 3339 in JSON."/>
    <enum name="Topic" encodingType="uint8" description="A table that a participant may ask for.">
      <validValue name="quotes" description="Its own quotes, stored mid-price orders and indications.">1</validValue>
      <validValue name="trades" description="Its own recent trades.">2</validValue>
      <validValue name="instruments" description="The instruments, with their last trades and statistics.">3</validValue>
      <validValue name="participants" description="The participants.">4</validValue>
      <validValue name="repos" description="Its own repos that have not ended.">5</validValue>
      <validValue name="exposures" description="Its exposure to each counterparty, and its lines.">6</validValue>
    </enum>
    <enum name="TradeCause" encodingType="uint8" description="Why a trade was cancelled or changed.">
      <validValue name="agreed" description="Both parties asked (Italy Provisions 8.2.a).">1</validValue>
      <validValue name="off_fair_value" description="It failed the unilateral test (Italy Provisions 8.2.f).">2</validValue>
      <validValue name="amended" description="It stands at the price that both parties asked for (Italy Provisions 8.2.i).">3</validValue>
      <validValue name="incident" description="A Major Market Incident affected it (Italy Provisions 8.3).">4</validValue>
      <validValue name="not_issued" description="The bond was not issued (Italy Rules 3.4).">5</validValue>
      <validValue name="under_issued" description="Far less of the bond was issued than announced (Italy Provisions 8.4).">6</validValue>
      <validValue name="disorderly_market" description="The market was not orderly (Italy Rules 11.4.a).">7</validValue>
      <validValue name="ccp_refused" description="The central counterparty refused to register it (Italy Rules 15.2).">8</validValue>
      <validValue name="not_allocated" description="The seller had not allocated its collateral by the cut-off (Italy Rules 42.2).">9</validValue>
      <validValue name="agent_rejected" description="A party's clearing agent rejected it (BV Europe 4.7.2).">10</validValue>
      <validValue name="unknown" description="A cause from a later version of the schema.">0</validValue>
    </enum>
    <type name="U32" primitiveType="uint32" description="A whole number."/>
    <type name="OptionalU32" primitiveType="uint32" presence="optional" nullValue="4294967295" description="A whole number."/>
    <type name="U64" primitiveType="uint64" description="A whole number."/>
    <type name="OptionalU64" primitiveType="uint64" presence="optional" nullValue="18446744073709551615" description="A whole number."/>
    <type name="U8" primitiveType="uint8" description="A whole number."/>
    <type name="OptionalU8" primitiveType="uint8" presence="optional" nullValue="255" description="A whole number."/>
    <type name="User" primitiveType="char" length="6" description="The user name of a login."/>
  </types>
  <sbe:message name="Quote" id="1" blockLength="108" description="Enters a quote, or replaces the one with the same id. A side left out is withdrawn. It is sent by a member.">
    <field name="request" id="1" type="U64" description="Greater than that of any earlier request of this login. A repeat is not applied."/>
    <field name="trader" id="2" type="U32" description="Short code of the trader who executes; 0 for none."/>
    <field name="decision_maker" id="3" type="U32" description="Short code of whoever made the investment decision; 0 for none."/>
    <field name="algorithm" id="4" type="U32" description="Short code of the algorithm; 0 for none."/>
    <field name="client" id="5" type="U32" description="Short code of the client; 0 for none."/>
    <field name="capacity" id="6" type="Capacity" description="The trading capacity."/>
    <field name="market_making" id="7" type="Flag" description="Whether the request is part of a market-making strategy."/>
    <field name="instrument" id="8" type="Symbol" description="The instrument."/>
    <field name="id" id="9" type="U64" description="The participant's own name for the quote."/>
    <field name="bid_price" id="10" type="OptionalPrice" description="The bid: the price. Null if the quote has no such side."/>
    <field name="bid_qty" id="11" type="OptionalQty" description="The bid: the open quantity, hidden part included."/>
    <field name="bid_show" id="12" type="OptionalQty" description="The bid: the part to display. Null displays all of it."/>
    <field name="ask_price" id="13" type="OptionalPrice" description="The ask: the price. Null if the quote has no such side."/>
    <field name="ask_qty" id="14" type="OptionalQty" description="The ask: the open quantity, hidden part included."/>
    <field name="ask_show" id="15" type="OptionalQty" description="The ask: the part to display. Null displays all of it."/>
    <field name="ccp_only" id="16" type="Flag" description="On repo: whether only those who clear through the central counterparty may trade it."/>
    <field name="named" id="17" type="Flag" description="On repo: whether it shows its owner's name."/>
  </sbe:message>
  <sbe:message name="MassQuote" id="2" blockLength="28" description="Enters or replaces up to 400 quotes. Each is accepted or rejected on its own, in order. It is sent by a member.">
    <field name="request" id="1" type="U64" description="Greater than that of any earlier request of this login. A repeat is not applied."/>
    <field name="trader" id="2" type="U32" description="Short code of the trader who executes; 0 for none."/>
    <field name="decision_maker" id="3" type="U32" description="Short code of whoever made the investment decision; 0 for none."/>
    <field name="algorithm" id="4" type="U32" description="Short code of the algorithm; 0 for none."/>
    <field name="client" id="5" type="U32" description="Short code of the client; 0 for none."/>
    <field name="capacity" id="6" type="Capacity" description="The trading capacity."/>
    <field name="market_making" id="7" type="Flag" description="Whether the request is part of a market-making strategy."/>
    <field name="ccp_only" id="8" type="Flag" description="As in quote, for all of them."/>
    <field name="named" id="9" type="Flag" description="As in quote, for all of them."/>
    <group name="quotes" id="100" dimensionType="groupSizeEncoding" blockLength="80" description="The quotes.">
      <field name="instrument" id="101" type="Symbol" description="The instrument."/>
      <field name="id" id="102" type="U64" description="The participant's own name for the quote. The same id replaces it."/>
      <field name="bid_price" id="103" type="OptionalPrice" description="The bid: the price. Null if the quote has no such side."/>
      <field name="bid_qty" id="104" type="OptionalQty" description="The bid: the open quantity, hidden part included."/>
      <field name="bid_show" id="105" type="OptionalQty" description="The bid: the part to display. Null displays all of it."/>
      <field name="ask_price" id="106" type="OptionalPrice" description="The ask: the price. Null if the quote has no such side."/>
      <field name="ask_qty" id="107" type="OptionalQty" description="The ask: the open quantity, hidden part included."/>
      <field name="ask_show" id="108" type="OptionalQty" description="The ask: the part to display. Null displays all of it."/>
    </group>
  </sbe:message>
  <sbe:message name="Cancel" id="3" blockLength="58" description="Cancels both sides of a quote, and a stored mid-price order with the same id. It is sent by a member.">
    <field name="request" id="1" type="U64" description="Greater than that of any earlier request of this login. A repeat is not applied."/>
    <field name="trader" id="2" type="U32" description="Short code of the trader who executes; 0 for none."/>
    <field name="decision_maker" id="3" type="U32" description="Short code of whoever made the investment decision; 0 for none."/>
    <field name="algorithm" id="4" type="U32" description="Short code of the algorithm; 0 for none."/>
    <field name="client" id="5" type="U32" description="Short code of the client; 0 for none."/>
    <field name="capacity" id="6" type="Capacity" description="The trading capacity."/>
    <field name="market_making" id="7" type="Flag" description="Whether the request is part of a market-making strategy."/>
    <field name="instrument" id="8" type="Symbol" description="The instrument."/>
    <field name="id" id="9" type="U64" description="The quote's id."/>
  </sbe:message>
  <sbe:message name="MassCancel" id="4" blockLength="50" description="Cancels all of the participant's quotes, mid-price orders and indications, whichever login sent them. It is sent by a member.">
    <field name="request" id="1" type="U64" description="Greater than that of any earlier request of this login. A repeat is not applied."/>
    <field name="trader" id="2" type="U32" description="Short code of the trader who executes; 0 for none."/>
    <field name="decision_maker" id="3" type="U32" description="Short code of whoever made the investment decision; 0 for none."/>
    <field name="algorithm" id="4" type="U32" description="Short code of the algorithm; 0 for none."/>
    <field name="client" id="5" type="U32" description="Short code of the client; 0 for none."/>
    <field name="capacity" id="6" type="Capacity" description="The trading capacity."/>
    <field name="market_making" id="7" type="Flag" description="Whether the request is part of a market-making strategy."/>
    <field name="instrument" id="8" type="Symbol" description="Only those on this instrument."/>
  </sbe:message>
  <sbe:message name="Order" id="5" blockLength="76" description="Trades against the quotes in the book. It never rests. It is sent by a member.">
    <field name="request" id="1" type="U64" description="Greater than that of any earlier request of this login. A repeat is not applied."/>
    <field name="trader" id="2" type="U32" description="Short code of the trader who executes; 0 for none."/>
    <field name="decision_maker" id="3" type="U32" description="Short code of whoever made the investment decision; 0 for none."/>
    <field name="algorithm" id="4" type="U32" description="Short code of the algorithm; 0 for none."/>
    <field name="client" id="5" type="U32" description="Short code of the client; 0 for none."/>
    <field name="capacity" id="6" type="Capacity" description="The trading capacity."/>
    <field name="market_making" id="7" type="Flag" description="Whether the request is part of a market-making strategy."/>
    <field name="instrument" id="8" type="Symbol" description="The instrument."/>
    <field name="id" id="9" type="U64" description="The participant's own name for the order, which its fills repeat."/>
    <field name="side" id="10" type="Side" description="Buy or sell."/>
    <field name="price" id="11" type="Price" description="The worst price to trade at."/>
    <field name="qty" id="12" type="Qty" description="The quantity."/>
    <field name="tif" id="13" type="TimeInForce" description="What happens if it cannot be filled whole."/>
  </sbe:message>
  <sbe:message name="AskDepth" id="6" blockLength="50" description="Asks for the public five best levels. It is answered in any phase. It is sent by a member.">
    <field name="request" id="1" type="U64" description="Greater than that of any earlier request of this login. A repeat is not applied."/>
    <field name="trader" id="2" type="U32" description="Short code of the trader who executes; 0 for none."/>
    <field name="decision_maker" id="3" type="U32" description="Short code of whoever made the investment decision; 0 for none."/>
    <field name="algorithm" id="4" type="U32" description="Short code of the algorithm; 0 for none."/>
    <field name="client" id="5" type="U32" description="Short code of the client; 0 for none."/>
    <field name="capacity" id="6" type="Capacity" description="The trading capacity."/>
    <field name="market_making" id="7" type="Flag" description="Whether the request is part of a market-making strategy."/>
    <field name="instrument" id="8" type="Symbol" description="The instrument."/>
  </sbe:message>
  <sbe:message name="Ping" id="7" blockLength="34" description="Asks for a pong, behind everything that the stream holds so far. Its request number is ignored, so a member that has lost count can ask. It is sent by a member.">
    <field name="request" id="1" type="U64" description="Greater than that of any earlier request of this login. A repeat is not applied."/>
    <field name="trader" id="2" type="U32" description="Short code of the trader who executes; 0 for none."/>
    <field name="decision_maker" id="3" type="U32" description="Short code of whoever made the investment decision; 0 for none."/>
    <field name="algorithm" id="4" type="U32" description="Short code of the algorithm; 0 for none."/>
    <field name="client" id="5" type="U32" description="Short code of the client; 0 for none."/>
    <field name="capacity" id="6" type="Capacity" description="The trading capacity."/>
    <field name="market_making" id="7" type="Flag" description="Whether the request is part of a market-making strategy."/>
    <field name="token" id="8" type="U64" description="Any number, which the answer repeats."/>
  </sbe:message>
  <sbe:message name="MidOrder" id="8" blockLength="84" description="Trades at the mid price against other such orders, which nobody sees. One that is stored replaces any with its id, and goes to the back. It is sent by a member.">
    <field name="request" id="1" type="U64" description="Greater than that of any earlier request of this login. A repeat is not applied."/>
    <field name="trader" id="2" type="U32" description="Short code of the trader who executes; 0 for none."/>
    <field name="decision_maker" id="3" type="U32" description="Short code of whoever made the investment decision; 0 for none."/>
    <field name="algorithm" id="4" type="U32" description="Short code of the algorithm; 0 for none."/>
    <field name="client" id="5" type="U32" description="Short code of the client; 0 for none."/>
    <field name="capacity" id="6" type="Capacity" description="The trading capacity."/>
    <field name="market_making" id="7" type="Flag" description="Whether the request is part of a market-making strategy."/>
    <field name="instrument" id="8" type="Symbol" description="The instrument."/>
    <field name="id" id="9" type="U64" description="The participant's own name for the order, which its fills repeat and cancel takes."/>
    <field name="side" id="10" type="Side" description="Buy or sell."/>
    <field name="price" id="11" type="Price" description="The worst mid price to trade at."/>
    <field name="qty" id="12" type="Qty" description="The quantity."/>
    <field name="tif" id="13" type="TimeInForce" description="fas or fok."/>
    <field name="min_fill" id="14" type="OptionalQty" description="The least quantity of each fill, if that is more than the venue's."/>
  </sbe:message>
  <sbe:message name="Register" id="9" blockLength="107" description="Proposes a trade to one other participant, to be registered if it accepts. It is sent by a member.">
    <field name="request" id="1" type="U64" description="Greater than that of any earlier request of this login. A repeat is not applied."/>
    <field name="trader" id="2" type="U32" description="Short code of the trader who executes; 0 for none."/>
    <field name="decision_maker" id="3" type="U32" description="Short code of whoever made the investment decision; 0 for none."/>
    <field name="algorithm" id="4" type="U32" description="Short code of the algorithm; 0 for none."/>
    <field name="client" id="5" type="U32" description="Short code of the client; 0 for none."/>
    <field name="capacity" id="6" type="Capacity" description="The trading capacity."/>
    <field name="market_making" id="7" type="Flag" description="Whether the request is part of a market-making strategy."/>
    <field name="instrument" id="8" type="Symbol" description="The instrument."/>
    <field name="id" id="9" type="U64" description="The participant's own name for it, which its fill repeats."/>
    <field name="side" id="10" type="Side" description="Whether the sender buys or sells."/>
    <field name="price" id="11" type="Price" description="The price."/>
    <field name="qty" id="12" type="Qty" description="The quantity."/>
    <field name="counterparty" id="13" type="Code" description="From scratch: the other party. Null is from best: it goes, unnamed, to the unnamed owner of the best opposite quote."/>
    <field name="agreed_at" id="14" type="OptionalTimestamp" description="From scratch: when the two agreed. Null is now."/>
    <field name="start" id="15" type="OptionalDate" description="The day on which it settles, or a repo starts. Null is the instrument's own."/>
    <field name="end" id="16" type="OptionalDate" description="On repo: the day on which it ends. Null is the contract's term from start."/>
  </sbe:message>
  <sbe:message name="ReplyToRegistration" id="10" blockLength="51" description="Answers a registration. Either party may reject it; only the one whose turn it is may do more. It is sent by a member.">
    <field name="request" id="1" type="U64" description="Greater than that of any earlier request of this login. A repeat is not applied."/>
    <field name="trader" id="2" type="U32" description="Short code of the trader who executes; 0 for none."/>
    <field name="decision_maker" id="3" type="U32" description="Short code of whoever made the investment decision; 0 for none."/>
    <field name="algorithm" id="4" type="U32" description="Short code of the algorithm; 0 for none."/>
    <field name="client" id="5" type="U32" description="Short code of the client; 0 for none."/>
    <field name="capacity" id="6" type="Capacity" description="The trading capacity."/>
    <field name="market_making" id="7" type="Flag" description="Whether the request is part of a market-making strategy."/>
    <field name="registration" id="8" type="U64" description="The registration's number."/>
    <field name="reply" id="9" type="Reply" description="The answer."/>
    <field name="price" id="10" type="OptionalPrice" description="With counter, another price."/>
    <field name="qty" id="11" type="OptionalQty" description="With counter, another quantity."/>
  </sbe:message>
  <sbe:message name="Dispute" id="11" blockLength="43" description="Asks to cancel one of the participant's trades, or agrees if the other party has asked. It is sent by a member.">
    <field name="request" id="1" type="U64" description="Greater than that of any earlier request of this login. A repeat is not applied."/>
    <field name="trader" id="2" type="U32" description="Short code of the trader who executes; 0 for none."/>
    <field name="decision_maker" id="3" type="U32" description="Short code of whoever made the investment decision; 0 for none."/>
    <field name="algorithm" id="4" type="U32" description="Short code of the algorithm; 0 for none."/>
    <field name="client" id="5" type="U32" description="Short code of the client; 0 for none."/>
    <field name="capacity" id="6" type="Capacity" description="The trading capacity."/>
    <field name="market_making" id="7" type="Flag" description="Whether the request is part of a market-making strategy."/>
    <field name="trade" id="8" type="U64" description="The trade's number."/>
    <field name="price" id="9" type="OptionalPrice" description="Asks for, or agrees to, this price instead of a cancellation."/>
    <field name="decline" id="10" type="Flag" description="Turns down the other party's request, or withdraws one's own."/>
  </sbe:message>
  <sbe:message name="SetOwnLimits" id="12" blockLength="42" description="Sets the participant's own limits on its new quotes, orders and registrations. Null lifts one. It is sent by a member.">
    <field name="request" id="1" type="U64" description="Greater than that of any earlier request of this login. A repeat is not applied."/>
    <field name="trader" id="2" type="U32" description="Short code of the trader who executes; 0 for none."/>
    <field name="decision_maker" id="3" type="U32" description="Short code of whoever made the investment decision; 0 for none."/>
    <field name="algorithm" id="4" type="U32" description="Short code of the algorithm; 0 for none."/>
    <field name="client" id="5" type="U32" description="Short code of the client; 0 for none."/>
    <field name="capacity" id="6" type="Capacity" description="The trading capacity."/>
    <field name="market_making" id="7" type="Flag" description="Whether the request is part of a market-making strategy."/>
    <field name="max_qty" id="8" type="OptionalQty" description="The greatest quantity."/>
    <field name="max_value" id="9" type="OptionalQty" description="The greatest quantity times price over 100."/>
  </sbe:message>
  <sbe:message name="Inquire" id="13" blockLength="59" description="Asks for up to 100 rows of a table, which end with inquiry_ended. It is answered in any phase. It is sent by a member.">
    <field name="request" id="1" type="U64" description="Greater than that of any earlier request of this login. A repeat is not applied."/>
    <field name="trader" id="2" type="U32" description="Short code of the trader who executes; 0 for none."/>
    <field name="decision_maker" id="3" type="U32" description="Short code of whoever made the investment decision; 0 for none."/>
    <field name="algorithm" id="4" type="U32" description="Short code of the algorithm; 0 for none."/>
    <field name="client" id="5" type="U32" description="Short code of the client; 0 for none."/>
    <field name="capacity" id="6" type="Capacity" description="The trading capacity."/>
    <field name="market_making" id="7" type="Flag" description="Whether the request is part of a market-making strategy."/>
    <field name="topic" id="8" type="Topic" description="The table."/>
    <field name="instrument" id="9" type="Symbol" description="Only the rows of this instrument."/>
    <field name="from" id="10" type="U64" description="Where to go on: 0, or the next of the last answer."/>
  </sbe:message>
  <sbe:message name="Answer" id="14" blockLength="60" description="Accepts or refuses the pending matches of one order with one other dealer. Only the quote's owner accepts; either may refuse. It is also a dealer's answer to a last_look. It is sent by a member.">
    <field name="request" id="1" type="U64" description="Greater than that of any earlier request of this login. A repeat is not applied."/>
    <field name="trader" id="2" type="U32" description="Short code of the trader who executes; 0 for none."/>
    <field name="decision_maker" id="3" type="U32" description="Short code of whoever made the investment decision; 0 for none."/>
    <field name="algorithm" id="4" type="U32" description="Short code of the algorithm; 0 for none."/>
    <field name="client" id="5" type="U32" description="Short code of the client; 0 for none."/>
    <field name="capacity" id="6" type="Capacity" description="The trading capacity."/>
    <field name="market_making" id="7" type="Flag" description="Whether the request is part of a market-making strategy."/>
    <field name="to" id="8" type="Code" description="The other dealer, or the requester."/>
    <field name="id" id="9" type="U64" description="The id of the order or the request."/>
    <field name="accept" id="10" type="Flag" description="True accepts, and false refuses."/>
    <field name="reason" id="11" type="OptionalGround" description="With the refusal of a match, why."/>
    <field name="number" id="12" type="OptionalU64" description="Only the match with this number."/>
  </sbe:message>
  <sbe:message name="SetCredit" id="15" blockLength="51" description="Sets the participant's line for bilateral trades with one counterparty, which is not told. It is sent by a member.">
    <field name="request" id="1" type="U64" description="Greater than that of any earlier request of this login. A repeat is not applied."/>
    <field name="trader" id="2" type="U32" description="Short code of the trader who executes; 0 for none."/>
    <field name="decision_maker" id="3" type="U32" description="Short code of whoever made the investment decision; 0 for none."/>
    <field name="algorithm" id="4" type="U32" description="Short code of the algorithm; 0 for none."/>
    <field name="client" id="5" type="U32" description="Short code of the client; 0 for none."/>
    <field name="capacity" id="6" type="Capacity" description="The trading capacity."/>
    <field name="market_making" id="7" type="Flag" description="Whether the request is part of a market-making strategy."/>
    <field name="counterparty" id="8" type="Code" description="The counterparty."/>
    <field name="limit" id="9" type="OptionalQty" description="The most that their pending matches and open trades may add up to. Null is no limit."/>
    <field name="blocked" id="10" type="Flag" description="Whether they may make no bilateral trade at all."/>
  </sbe:message>
  <sbe:message name="AllocateCollateral" id="16" blockLength="34" description="The seller names the securities of a general collateral trade, once and for all of it. It is sent by a member.">
    <field name="request" id="1" type="U64" description="Greater than that of any earlier request of this login. A repeat is not applied."/>
    <field name="trader" id="2" type="U32" description="Short code of the trader who executes; 0 for none."/>
    <field name="decision_maker" id="3" type="U32" description="Short code of whoever made the investment decision; 0 for none."/>
    <field name="algorithm" id="4" type="U32" description="Short code of the algorithm; 0 for none."/>
    <field name="client" id="5" type="U32" description="Short code of the client; 0 for none."/>
    <field name="capacity" id="6" type="Capacity" description="The trading capacity."/>
    <field name="market_making" id="7" type="Flag" description="Whether the request is part of a market-making strategy."/>
    <field name="trade" id="8" type="U64" description="The trade's number."/>
    <group name="securities" id="100" dimensionType="groupSizeEncoding" blockLength="32" description="The securities.">
      <field name="isin" id="101" type="Symbol" description="The bond."/>
      <field name="qty" id="102" type="Qty" description="The part of the trade's cash that it covers."/>
    </group>
  </sbe:message>
  <sbe:message name="AskLadder" id="17" blockLength="50" description="Asks how much of the five best levels the participant may trade. It is sent by a member.">
    <field name="request" id="1" type="U64" description="Greater than that of any earlier request of this login. A repeat is not applied."/>
    <field name="trader" id="2" type="U32" description="Short code of the trader who executes; 0 for none."/>
    <field name="decision_maker" id="3" type="U32" description="Short code of whoever made the investment decision; 0 for none."/>
    <field name="algorithm" id="4" type="U32" description="Short code of the algorithm; 0 for none."/>
    <field name="client" id="5" type="U32" description="Short code of the client; 0 for none."/>
    <field name="capacity" id="6" type="Capacity" description="The trading capacity."/>
    <field name="market_making" id="7" type="Flag" description="Whether the request is part of a market-making strategy."/>
    <field name="instrument" id="8" type="Symbol" description="The instrument."/>
  </sbe:message>
  <sbe:message name="Rfq" id="18" blockLength="44" description="Asks dealers for prices. It is sent by a member.">
    <field name="request" id="1" type="U64" description="Greater than that of any earlier request of this login. A repeat is not applied."/>
    <field name="trader" id="2" type="U32" description="Short code of the trader who executes; 0 for none."/>
    <field name="decision_maker" id="3" type="U32" description="Short code of whoever made the investment decision; 0 for none."/>
    <field name="algorithm" id="4" type="U32" description="Short code of the algorithm; 0 for none."/>
    <field name="client" id="5" type="U32" description="Short code of the client; 0 for none."/>
    <field name="capacity" id="6" type="Capacity" description="The trading capacity."/>
    <field name="market_making" id="7" type="Flag" description="Whether the request is part of a market-making strategy."/>
    <field name="id" id="8" type="U64" description="The participant's own name for the request, which none of its open ones has."/>
    <field name="kind" id="9" type="RfqKind" description="What it is made of."/>
    <field name="in_yield" id="10" type="Flag" description="Whether its quotes are yields, even on bonds that trade in price."/>
    <field name="completes" id="11" type="OptionalU64" description="The number of a trade of today that it completes, and so may be below the minimum size."/>
    <group name="dealers" id="100" dimensionType="groupSizeEncoding" blockLength="16" description="Whom to ask. With none, it goes to the best of the Indicative Best Page.">
      <field name="value" id="101" type="Code" description="One entry. JSON has it bare."/>
    </group>
    <group name="legs" id="200" dimensionType="groupSizeEncoding" blockLength="41" description="What to quote.">
      <field name="instrument" id="201" type="Symbol" description="The instrument."/>
      <field name="side" id="202" type="Side" description="Whether the requester buys or sells."/>
      <field name="qty" id="203" type="Qty" description="The quantity."/>
      <field name="start" id="204" type="OptionalDate" description="The day on which it settles, or a repo starts. In a request, null is the instrument's own."/>
      <field name="end" id="205" type="OptionalDate" description="The day on which a repo ends. In a request, null is the contract's term from start."/>
    </group>
  </sbe:message>
  <sbe:message name="RfqQuote" id="19" blockLength="54" description="Answers a request for quote, or replaces the answer. It is sent by a member.">
    <field name="request" id="1" type="U64" description="Greater than that of any earlier request of this login. A repeat is not applied."/>
    <field name="trader" id="2" type="U32" description="Short code of the trader who executes; 0 for none."/>
    <field name="decision_maker" id="3" type="U32" description="Short code of whoever made the investment decision; 0 for none."/>
    <field name="algorithm" id="4" type="U32" description="Short code of the algorithm; 0 for none."/>
    <field name="client" id="5" type="U32" description="Short code of the client; 0 for none."/>
    <field name="capacity" id="6" type="Capacity" description="The trading capacity."/>
    <field name="market_making" id="7" type="Flag" description="Whether the request is part of a market-making strategy."/>
    <field name="to" id="8" type="Code" description="The requester."/>
    <field name="id" id="9" type="U64" description="The request's id."/>
    <field name="live_seconds" id="10" type="OptionalU32" description="How long it can be accepted. Null is as long as the request lasts."/>
    <group name="prices" id="100" dimensionType="groupSizeEncoding" blockLength="8" description="One for each leg. In a list, null leaves a leg unquoted.">
      <field name="value" id="101" type="OptionalPrice" description="One entry. JSON has it bare."/>
    </group>
    <group name="legs" id="200" dimensionType="groupSizeEncoding" blockLength="41" description="The legs as the dealer was sent them. If the id has since gone to a request with other legs, the quote is refused. With none, it is for whichever request has the id.">
      <field name="instrument" id="201" type="Symbol" description="The instrument."/>
      <field name="side" id="202" type="Side" description="Whether the requester buys or sells."/>
      <field name="qty" id="203" type="Qty" description="The quantity."/>
      <field name="start" id="204" type="OptionalDate" description="The day on which it settles, or a repo starts. In a request, null is the instrument's own."/>
      <field name="end" id="205" type="OptionalDate" description="The day on which a repo ends. In a request, null is the contract's term from start."/>
    </group>
  </sbe:message>
  <sbe:message name="RfqAccept" id="20" blockLength="50" description="Accepts a dealer's quote. It is sent by a member.">
    <field name="request" id="1" type="U64" description="Greater than that of any earlier request of this login. A repeat is not applied."/>
    <field name="trader" id="2" type="U32" description="Short code of the trader who executes; 0 for none."/>
    <field name="decision_maker" id="3" type="U32" description="Short code of whoever made the investment decision; 0 for none."/>
    <field name="algorithm" id="4" type="U32" description="Short code of the algorithm; 0 for none."/>
    <field name="client" id="5" type="U32" description="Short code of the client; 0 for none."/>
    <field name="capacity" id="6" type="Capacity" description="The trading capacity."/>
    <field name="market_making" id="7" type="Flag" description="Whether the request is part of a market-making strategy."/>
    <field name="id" id="8" type="U64" description="The request's id."/>
    <field name="dealer" id="9" type="Code" description="The dealer."/>
    <group name="legs" id="100" dimensionType="groupSizeEncoding" blockLength="1" description="For a list: which legs, counted from 0. With none, all the open ones that the dealer quotes.">
      <field name="value" id="101" type="U8" description="One entry. JSON has it bare."/>
    </group>
    <group name="prices" id="200" dimensionType="groupSizeEncoding" blockLength="8" description="The prices that the requester has seen, one for each leg accepted. If the dealer has changed one since, nothing trades. With none, the latest count.">
      <field name="value" id="201" type="Price" description="One entry. JSON has it bare."/>
    </group>
  </sbe:message>
  <sbe:message name="RfqDecline" id="21" blockLength="50" description="A dealer turns a request down, and takes back any quote. It is sent by a member.">
    <field name="request" id="1" type="U64" description="Greater than that of any earlier request of this login. A repeat is not applied."/>
    <field name="trader" id="2" type="U32" description="Short code of the trader who executes; 0 for none."/>
    <field name="decision_maker" id="3" type="U32" description="Short code of whoever made the investment decision; 0 for none."/>
    <field name="algorithm" id="4" type="U32" description="Short code of the algorithm; 0 for none."/>
    <field name="client" id="5" type="U32" description="Short code of the client; 0 for none."/>
    <field name="capacity" id="6" type="Capacity" description="The trading capacity."/>
    <field name="market_making" id="7" type="Flag" description="Whether the request is part of a market-making strategy."/>
    <field name="to" id="8" type="Code" description="The requester."/>
    <field name="id" id="9" type="U64" description="The request's id."/>
  </sbe:message>
  <sbe:message name="RfqWithdraw" id="22" blockLength="34" description="The requester takes back what is open of its request. It is sent by a member.">
    <field name="request" id="1" type="U64" description="Greater than that of any earlier request of this login. A repeat is not applied."/>
    <field name="trader" id="2" type="U32" description="Short code of the trader who executes; 0 for none."/>
    <field name="decision_maker" id="3" type="U32" description="Short code of whoever made the investment decision; 0 for none."/>
    <field name="algorithm" id="4" type="U32" description="Short code of the algorithm; 0 for none."/>
    <field name="client" id="5" type="U32" description="Short code of the client; 0 for none."/>
    <field name="capacity" id="6" type="Capacity" description="The trading capacity."/>
    <field name="market_making" id="7" type="Flag" description="Whether the request is part of a market-making strategy."/>
    <field name="id" id="8" type="U64" description="The request's id."/>
  </sbe:message>
  <sbe:message name="Indicate" id="23" blockLength="115" description="Gives an indicative quote, an axe or an inventory quote, which binds nobody, or replaces the one with the same id. With no side it withdraws that. It is sent by a member.">
    <field name="request" id="1" type="U64" description="Greater than that of any earlier request of this login. A repeat is not applied."/>
    <field name="trader" id="2" type="U32" description="Short code of the trader who executes; 0 for none."/>
    <field name="decision_maker" id="3" type="U32" description="Short code of whoever made the investment decision; 0 for none."/>
    <field name="algorithm" id="4" type="U32" description="Short code of the algorithm; 0 for none."/>
    <field name="client" id="5" type="U32" description="Short code of the client; 0 for none."/>
    <field name="capacity" id="6" type="Capacity" description="The trading capacity."/>
    <field name="market_making" id="7" type="Flag" description="Whether the request is part of a market-making strategy."/>
    <field name="instrument" id="8" type="Symbol" description="The instrument."/>
    <field name="id" id="9" type="U64" description="The participant's own name for it."/>
    <field name="bid_price" id="10" type="OptionalPrice" description="The bid: the price. Null if the quote has no such side."/>
    <field name="bid_qty" id="11" type="OptionalQty" description="The bid: the open quantity, hidden part included."/>
    <field name="bid_show" id="12" type="OptionalQty" description="The bid: the part to display. Null displays all of it."/>
    <field name="ask_price" id="13" type="OptionalPrice" description="The ask: the price. Null if the quote has no such side."/>
    <field name="ask_qty" id="14" type="OptionalQty" description="The ask: the open quantity, hidden part included."/>
    <field name="ask_show" id="15" type="OptionalQty" description="The ask: the part to display. Null displays all of it."/>
    <field name="named" id="16" type="Flag" description="Whether it shows the participant's name."/>
    <field name="min_qty" id="17" type="OptionalQty" description="The least that a click may be for. A side's quantity is the most, and there 0 states none."/>
    <group name="to" id="100" dimensionType="groupSizeEncoding" blockLength="16" description="For an axe: the only requesters that see it. They are sent it too.">
      <field name="value" id="101" type="Code" description="One entry. JSON has it bare."/>
    </group>
  </sbe:message>
  <sbe:message name="AskPage" id="24" blockLength="50" description="Asks for an instrument's Indicative Best Page, as the participant may see it. It is sent by a member.">
    <field name="request" id="1" type="U64" description="Greater than that of any earlier request of this login. A repeat is not applied."/>
    <field name="trader" id="2" type="U32" description="Short code of the trader who executes; 0 for none."/>
    <field name="decision_maker" id="3" type="U32" description="Short code of whoever made the investment decision; 0 for none."/>
    <field name="algorithm" id="4" type="U32" description="Short code of the algorithm; 0 for none."/>
    <field name="client" id="5" type="U32" description="Short code of the client; 0 for none."/>
    <field name="capacity" id="6" type="Capacity" description="The trading capacity."/>
    <field name="market_making" id="7" type="Flag" description="Whether the request is part of a market-making strategy."/>
    <field name="instrument" id="8" type="Symbol" description="The instrument."/>
  </sbe:message>
  <sbe:message name="RfqExecute" id="25" blockLength="35" description="Ends a request's collection phase: its quotes become executable. It is sent by a member.">
    <field name="request" id="1" type="U64" description="Greater than that of any earlier request of this login. A repeat is not applied."/>
    <field name="trader" id="2" type="U32" description="Short code of the trader who executes; 0 for none."/>
    <field name="decision_maker" id="3" type="U32" description="Short code of whoever made the investment decision; 0 for none."/>
    <field name="algorithm" id="4" type="U32" description="Short code of the algorithm; 0 for none."/>
    <field name="client" id="5" type="U32" description="Short code of the client; 0 for none."/>
    <field name="capacity" id="6" type="Capacity" description="The trading capacity."/>
    <field name="market_making" id="7" type="Flag" description="Whether the request is part of a market-making strategy."/>
    <field name="id" id="8" type="U64" description="The request's id."/>
    <field name="auto" id="9" type="Flag" description="Whether the venue accepts the best quote for the requester, now or as soon as there is one."/>
    <group name="limits" id="100" dimensionType="groupSizeEncoding" blockLength="8" description="With auto: the worst that it may accept, one for each leg. Null, or none at all, is no limit.">
      <field name="value" id="101" type="OptionalPrice" description="One entry. JSON has it bare."/>
    </group>
  </sbe:message>
  <sbe:message name="RfqExtend" id="26" blockLength="34" description="Lengthens a request's execution phase. Its quotes live no longer until their dealers refresh them. It is sent by a member.">
    <field name="request" id="1" type="U64" description="Greater than that of any earlier request of this login. A repeat is not applied."/>
    <field name="trader" id="2" type="U32" description="Short code of the trader who executes; 0 for none."/>
    <field name="decision_maker" id="3" type="U32" description="Short code of whoever made the investment decision; 0 for none."/>
    <field name="algorithm" id="4" type="U32" description="Short code of the algorithm; 0 for none."/>
    <field name="client" id="5" type="U32" description="Short code of the client; 0 for none."/>
    <field name="capacity" id="6" type="Capacity" description="The trading capacity."/>
    <field name="market_making" id="7" type="Flag" description="Whether the request is part of a market-making strategy."/>
    <field name="id" id="8" type="U64" description="The request's id."/>
  </sbe:message>
  <sbe:message name="Click" id="27" blockLength="95" description="An executable order on one dealer's inventory quote. It opens a request of kind click, which trades if the dealer's answer accepts it in time. It is sent by a member.">
    <field name="request" id="1" type="U64" description="Greater than that of any earlier request of this login. A repeat is not applied."/>
    <field name="trader" id="2" type="U32" description="Short code of the trader who executes; 0 for none."/>
    <field name="decision_maker" id="3" type="U32" description="Short code of whoever made the investment decision; 0 for none."/>
    <field name="algorithm" id="4" type="U32" description="Short code of the algorithm; 0 for none."/>
    <field name="client" id="5" type="U32" description="Short code of the client; 0 for none."/>
    <field name="capacity" id="6" type="Capacity" description="The trading capacity."/>
    <field name="market_making" id="7" type="Flag" description="Whether the request is part of a market-making strategy."/>
    <field name="id" id="8" type="U64" description="The participant's own name for the request, which none of its open ones has."/>
    <field name="dealer" id="9" type="Code" description="The dealer."/>
    <field name="instrument" id="10" type="Symbol" description="The instrument."/>
    <field name="side" id="11" type="Side" description="Whether the sender buys or sells."/>
    <field name="price" id="12" type="Price" description="The inventory quote's price."/>
    <field name="qty" id="13" type="Qty" description="A quantity within the inventory quote's range."/>
    <field name="start" id="14" type="OptionalDate" description="The day on which it settles. Null is the instrument's own."/>
  </sbe:message>
  <sbe:message name="Split" id="28" blockLength="34" description="The client shares one of its trades out among its sub-accounts. A later split replaces it. It is sent by a member.">
    <field name="request" id="1" type="U64" description="Greater than that of any earlier request of this login. A repeat is not applied."/>
    <field name="trader" id="2" type="U32" description="Short code of the trader who executes; 0 for none."/>
    <field name="decision_maker" id="3" type="U32" description="Short code of whoever made the investment decision; 0 for none."/>
    <field name="algorithm" id="4" type="U32" description="Short code of the algorithm; 0 for none."/>
    <field name="client" id="5" type="U32" description="Short code of the client; 0 for none."/>
    <field name="capacity" id="6" type="Capacity" description="The trading capacity."/>
    <field name="market_making" id="7" type="Flag" description="Whether the request is part of a market-making strategy."/>
    <field name="trade" id="8" type="U64" description="The trade's number."/>
    <group name="shares" id="100" dimensionType="groupSizeEncoding" blockLength="72" description="The shares, which add up to the trade.">
      <field name="account" id="101" type="Label" description="The client's own name for the sub-account."/>
      <field name="qty" id="102" type="Qty" description="Its quantity."/>
    </group>
  </sbe:message>
  <sbe:message name="Serve" id="29" blockLength="43" description="A dealer says whom it serves. Until it does, it serves every client. It is sent by a member.">
    <field name="request" id="1" type="U64" description="Greater than that of any earlier request of this login. A repeat is not applied."/>
    <field name="trader" id="2" type="U32" description="Short code of the trader who executes; 0 for none."/>
    <field name="decision_maker" id="3" type="U32" description="Short code of whoever made the investment decision; 0 for none."/>
    <field name="algorithm" id="4" type="U32" description="Short code of the algorithm; 0 for none."/>
    <field name="client" id="5" type="U32" description="Short code of the client; 0 for none."/>
    <field name="capacity" id="6" type="Capacity" description="The trading capacity."/>
    <field name="market_making" id="7" type="Flag" description="Whether the request is part of a market-making strategy."/>
    <field name="counterparty" id="8" type="Code" description="The client. Null is every client that it has not named."/>
    <field name="serves" id="9" type="Flag" description="Whether it does."/>
  </sbe:message>
  <sbe:message name="SetProfile" id="100" blockLength="240" description="Gives the segment its rules, or changes them. A scenario's segment line becomes this. It is given by the operator.">
    <field name="note" id="1" type="Note" description="Why."/>
    <group name="text" id="100" dimensionType="groupSizeEncoding" blockLength="1" description="The profile, as TOML.">
      <field name="byte" id="101" type="U8" description="One byte of UTF-8 text. JSON has the whole as a string."/>
    </group>
  </sbe:message>
  <sbe:message name="ListInstrument" id="101" blockLength="545" description="Lists a bond. It is given by the operator.">
    <field name="isin" id="1" type="Symbol" description="Its ISIN."/>
    <field name="class" id="2" type="Class" description="Its class, which gives the way it is quoted and its default limits."/>
    <field name="coupon" id="3" type="OptionalPercent" description="The yearly coupon. Null for a floating rate."/>
    <field name="frequency" id="4" type="U8" description="Coupons a year; 0 for none."/>
    <field name="maturity" id="5" type="Date" description="The day it is redeemed."/>
    <field name="reference_price" id="6" type="Price" description="The price that the collar and the static band are around."/>
    <field name="accrual_start" id="7" type="OptionalDate" description="The day from which it accrues interest."/>
    <field name="first_coupon" id="8" type="OptionalDate" description="The day of its first coupon."/>
    <field name="liquid" id="9" type="Flag" description="Whether it has a liquid market."/>
    <field name="grey" id="10" type="Flag" description="Whether it is not issued yet."/>
    <field name="issue_date" id="11" type="OptionalDate" description="The day it is issued. A grey bond settles no earlier; without this, no earlier than it accrues."/>
    <field name="end_of_month" id="12" type="Flag" description="Whether its coupons fall on the last day of the month."/>
    <field name="spread" id="13" type="OptionalPercent" description="For a floating rate: what is added to each fixing."/>
    <field name="index" id="14" type="Label" description="For an inflation linker: its price index, if that is not its class's."/>
    <field name="base_index" id="15" type="OptionalPrice" description="For an inflation linker: the base of its coefficient. Null is the reference index when it began to accrue."/>
    <field name="ccp" id="16" type="Flag" description="Whether the central counterparty clears it."/>
    <field name="tick" id="17" type="OptionalPrice" description="The step between prices."/>
    <field name="increment" id="18" type="OptionalQty" description="The step between quantities."/>
    <field name="min_quote" id="19" type="OptionalQty" description="The least quantity of each side of a two-sided quote, and the least to display."/>
    <field name="min_single" id="20" type="OptionalQty" description="The least quantity of a one-sided quote."/>
    <field name="min_trade" id="21" type="OptionalQty" description="The least quantity of an order."/>
    <field name="max_qty" id="22" type="OptionalQty" description="The greatest quantity. Anything above a million million counts as that."/>
    <field name="max_value" id="23" type="OptionalQty" description="The greatest quantity times price over 100."/>
    <field name="max_quotes" id="24" type="OptionalU32" description="The most quotes of one participant on the instrument."/>
    <field name="price_collar" id="25" type="OptionalPercent" description="How far a price may be from the reference price."/>
    <field name="static_band" id="26" type="OptionalPercent" description="A trade further than this from the reference price halts the instrument."/>
    <field name="dynamic_band" id="27" type="OptionalPercent" description="A trade further than this from a recent previous trade halts the instrument."/>
    <field name="min_mid" id="28" type="OptionalQty" description="The least quantity of a mid-price trade, where the segment has them."/>
    <field name="mid_max_spread" id="29" type="OptionalPrice" description="The widest spread, in price points, at which there is a mid price."/>
    <field name="mid_min_depth" id="30" type="OptionalQty" description="The least displayed quantity on both best levels for there to be a mid price."/>
    <field name="min_registration" id="31" type="OptionalQty" description="The least quantity of a registered trade, where the segment has them."/>
    <field name="pre_trade_lis" id="32" type="OptionalQty" description="The pre-trade Large in Scale threshold."/>
    <field name="pre_trade_ssti" id="33" type="OptionalQty" description="The pre-trade Size Specific to the Instrument. Above it only an average of quotes is published."/>
    <field name="post_trade_lis" id="34" type="OptionalQty" description="The post-trade Large in Scale threshold. From it on, a trade's publication may be deferred."/>
    <field name="post_trade_ssti" id="35" type="OptionalQty" description="The post-trade Size Specific to the Instrument. From it on, a trade's publication may be deferred."/>
    <field name="note" id="36" type="Note" description="Why."/>
  </sbe:message>
  <sbe:message name="AdmitParticipant" id="102" blockLength="280" description="Admits a participant. It is given by the operator.">
    <field name="code" id="1" type="Code" description="Its code."/>
    <field name="role" id="2" type="Role" description="Its role."/>
    <field name="lei" id="3" type="Lei" description="Its legal entity identifier."/>
    <field name="ccp" id="4" type="Flag" description="Whether it clears through the central counterparty."/>
    <field name="mifid" id="5" type="Flag" description="Whether it reports its own transactions."/>
    <field name="exempt" id="6" type="Flag" description="Whether it is exempt from pre-trade transparency, as a central bank is."/>
    <field name="note" id="7" type="Note" description="Why."/>
  </sbe:message>
  <sbe:message name="SetLimits" id="103" blockLength="442" description="Changes limits for one instrument, those of a class, or all. Resting quotes stay. It is given by the operator.">
    <field name="instrument" id="1" type="Symbol" description="Only this instrument."/>
    <field name="class" id="2" type="Class" description="Only the instruments of this class."/>
    <field name="reference_price" id="3" type="OptionalPrice" description="A new reference price for instrument."/>
    <field name="tick" id="4" type="OptionalPrice" description="The step between prices."/>
    <field name="increment" id="5" type="OptionalQty" description="The step between quantities."/>
    <field name="min_quote" id="6" type="OptionalQty" description="The least quantity of each side of a two-sided quote, and the least to display."/>
    <field name="min_single" id="7" type="OptionalQty" description="The least quantity of a one-sided quote."/>
    <field name="min_trade" id="8" type="OptionalQty" description="The least quantity of an order."/>
    <field name="max_qty" id="9" type="OptionalQty" description="The greatest quantity. Anything above a million million counts as that."/>
    <field name="max_value" id="10" type="OptionalQty" description="The greatest quantity times price over 100."/>
    <field name="max_quotes" id="11" type="OptionalU32" description="The most quotes of one participant on the instrument."/>
    <field name="price_collar" id="12" type="OptionalPercent" description="How far a price may be from the reference price."/>
    <field name="static_band" id="13" type="OptionalPercent" description="A trade further than this from the reference price halts the instrument."/>
    <field name="dynamic_band" id="14" type="OptionalPercent" description="A trade further than this from a recent previous trade halts the instrument."/>
    <field name="min_mid" id="15" type="OptionalQty" description="The least quantity of a mid-price trade, where the segment has them."/>
    <field name="mid_max_spread" id="16" type="OptionalPrice" description="The widest spread, in price points, at which there is a mid price."/>
    <field name="mid_min_depth" id="17" type="OptionalQty" description="The least displayed quantity on both best levels for there to be a mid price."/>
    <field name="min_registration" id="18" type="OptionalQty" description="The least quantity of a registered trade, where the segment has them."/>
    <field name="pre_trade_lis" id="19" type="OptionalQty" description="The pre-trade Large in Scale threshold."/>
    <field name="pre_trade_ssti" id="20" type="OptionalQty" description="The pre-trade Size Specific to the Instrument. Above it only an average of quotes is published."/>
    <field name="post_trade_lis" id="21" type="OptionalQty" description="The post-trade Large in Scale threshold. From it on, a trade's publication may be deferred."/>
    <field name="post_trade_ssti" id="22" type="OptionalQty" description="The post-trade Size Specific to the Instrument. From it on, a trade's publication may be deferred."/>
    <field name="liquid" id="23" type="OptionalFlag" description="Whether the market is liquid, which sets the Large in Scale floor."/>
    <field name="effective" id="24" type="OptionalDate" description="The first trading day of the change. Null is at once; but a change of min_quote, min_single, min_trade or increment then waits for the notice that it needs."/>
    <field name="waive_notice" id="25" type="Flag" description="Makes such a change without notice, to correct a mistake."/>
    <field name="note" id="26" type="Note" description="Why."/>
  </sbe:message>
  <sbe:message name="Suspend" id="104" blockLength="305" description="Suspends an instrument, a class, the segment or a participant until further notice, and cancels its quotes. It is given by the operator.">
    <field name="instrument" id="1" type="Symbol" description="The instrument."/>
    <field name="participant" id="2" type="Code" description="The participant."/>
    <field name="class" id="3" type="Class" description="The class."/>
    <field name="all" id="4" type="Flag" description="Whether it is the whole segment."/>
    <field name="expected_until" id="5" type="OptionalTimestamp" description="When it is expected to end, which is announced. Only resume ends it."/>
    <field name="note" id="6" type="Note" description="Why."/>
  </sbe:message>
  <sbe:message name="Resume" id="105" blockLength="305" description="Ends a suspension or a halt. It is given by the operator.">
    <field name="instrument" id="1" type="Symbol" description="The instrument."/>
    <field name="participant" id="2" type="Code" description="The participant."/>
    <field name="class" id="3" type="Class" description="The class."/>
    <field name="all" id="4" type="Flag" description="Whether it is the whole segment. What was stopped by itself stays so."/>
    <field name="reference_price" id="5" type="OptionalPrice" description="A new reference price for instrument."/>
    <field name="note" id="6" type="Note" description="Why."/>
  </sbe:message>
  <sbe:message name="Kill" id="106" blockLength="256" description="Cancels all of a participant's quotes and mid-price orders. It may quote again. It is given by the operator.">
    <field name="participant" id="1" type="Code" description="The participant."/>
    <field name="note" id="2" type="Note" description="Why."/>
  </sbe:message>
  <sbe:message name="ListContract" id="107" blockLength="486" description="Lists a repo contract: a special on one bond, or general collateral from a basket. With term alone its dates roll each day. It is given by the operator.">
    <field name="symbol" id="1" type="Symbol" description="Its name."/>
    <field name="isin" id="2" type="Symbol" description="A special's bond, which must be listed."/>
    <field name="basket" id="3" type="Symbol" description="The basket. The profile says what it holds, and whether it is large or tri-party."/>
    <field name="term" id="4" type="Term" description="Its term."/>
    <field name="start" id="5" type="OptionalDate" description="The day on which it starts, for a forward start or broken dates."/>
    <field name="end" id="6" type="OptionalDate" description="The day on which it ends, in place of a term."/>
    <field name="form" id="7" type="RepoForm" description="Its form."/>
    <field name="ccp" id="8" type="Flag" description="Whether the central counterparty clears it."/>
    <field name="reference_price" id="9" type="OptionalPrice" description="The rate that the collar is around. Null is 0."/>
    <field name="tick" id="10" type="OptionalPrice" description="The step between prices."/>
    <field name="increment" id="11" type="OptionalQty" description="The step between quantities."/>
    <field name="min_quote" id="12" type="OptionalQty" description="The least quantity of each side of a two-sided quote, and the least to display."/>
    <field name="min_single" id="13" type="OptionalQty" description="The least quantity of a one-sided quote."/>
    <field name="min_trade" id="14" type="OptionalQty" description="The least quantity of an order."/>
    <field name="max_qty" id="15" type="OptionalQty" description="The greatest quantity. Anything above a million million counts as that."/>
    <field name="max_value" id="16" type="OptionalQty" description="The greatest quantity times price over 100."/>
    <field name="max_quotes" id="17" type="OptionalU32" description="The most quotes of one participant on the instrument."/>
    <field name="price_collar" id="18" type="OptionalPercent" description="How far a price may be from the reference price."/>
    <field name="static_band" id="19" type="OptionalPercent" description="A trade further than this from the reference price halts the instrument."/>
    <field name="dynamic_band" id="20" type="OptionalPercent" description="A trade further than this from a recent previous trade halts the instrument."/>
    <field name="min_mid" id="21" type="OptionalQty" description="The least quantity of a mid-price trade, where the segment has them."/>
    <field name="mid_max_spread" id="22" type="OptionalPrice" description="The widest spread, in price points, at which there is a mid price."/>
    <field name="mid_min_depth" id="23" type="OptionalQty" description="The least displayed quantity on both best levels for there to be a mid price."/>
    <field name="min_registration" id="24" type="OptionalQty" description="The least quantity of a registered trade, where the segment has them."/>
    <field name="pre_trade_lis" id="25" type="OptionalQty" description="The pre-trade Large in Scale threshold."/>
    <field name="pre_trade_ssti" id="26" type="OptionalQty" description="The pre-trade Size Specific to the Instrument. Above it only an average of quotes is published."/>
    <field name="post_trade_lis" id="27" type="OptionalQty" description="The post-trade Large in Scale threshold. From it on, a trade's publication may be deferred."/>
    <field name="post_trade_ssti" id="28" type="OptionalQty" description="The post-trade Size Specific to the Instrument. From it on, a trade's publication may be deferred."/>
    <field name="note" id="29" type="Note" description="Why."/>
  </sbe:message>
  <sbe:message name="Poll" id="110" blockLength="328" description="Runs the unilateral test on a disputed trade, and cancels it if it fails. It is given by the operator.">
    <field name="trade" id="1" type="U64" description="The trade's number."/>
    <field name="note" id="2" type="Note" description="Why."/>
    <field name="fair_rate" id="3" type="OptionalPrice" description="Where the interdealer repo market gives the fair value: the rate of its last trade that qualifies."/>
    <field name="source" id="4" type="Label" description="The segment of that trade."/>
    <field name="source_trade" id="5" type="OptionalU64" description="Its number there."/>
    <group name="quotes" id="100" dimensionType="groupSizeEncoding" blockLength="32" description="From 3 to 5 two-way quotes for the time of the trade. A repo needs none if an earlier trade gives its fair value.">
      <field name="bid" id="101" type="Price" description="Its bid."/>
      <field name="ask" id="102" type="Price" description="Its ask."/>
      <field name="by" id="103" type="Code" description="The bank, if it is a participant. It must not be a party to the trade."/>
    </group>
    <group name="values" id="200" dimensionType="groupSizeEncoding" blockLength="8" description="Where the test is by basis point value, in their place: five fair values.">
      <field name="value" id="201" type="Price" description="One entry. JSON has it bare."/>
    </group>
    <group name="polled" id="300" dimensionType="groupSizeEncoding" blockLength="16" description="The participants among those who gave the values. None may be a party to the trade.">
      <field name="value" id="301" type="Code" description="One entry. JSON has it bare."/>
    </group>
  </sbe:message>
  <sbe:message name="AmendTrade" id="111" blockLength="256" description="Gives a trade the price that both of its parties have asked for. It is given by the operator.">
    <field name="trade" id="1" type="U64" description="The trade's number."/>
    <field name="price" id="2" type="Price" description="The new price. The price that it has already ends its dispute, and it stands."/>
    <field name="note" id="3" type="Note" description="Why."/>
  </sbe:message>
  <sbe:message name="CancelTrade" id="112" blockLength="273" description="Cancels one trade, or all of an instrument's that have not settled, without the parties' consent. It is given by the operator.">
    <field name="trade" id="1" type="OptionalU64" description="The trade's number."/>
    <field name="instrument" id="2" type="Symbol" description="The instrument."/>
    <field name="cause" id="3" type="TradeCause" description="under_issued, disorderly_market or, for one cleared trade, ccp_refused or agent_rejected."/>
    <field name="note" id="4" type="Note" description="Why."/>
  </sbe:message>
  <sbe:message name="Incident" id="113" blockLength="256" description="Declares a Major Market Incident, and cancels the trades of its period. It is given by the operator.">
    <field name="from" id="1" type="Timestamp" description="Its first instant."/>
    <field name="until" id="2" type="OptionalTimestamp" description="Its last instant. Null is now."/>
    <field name="note" id="3" type="Note" description="What happened, which all participants are told."/>
    <group name="additions" id="100" dimensionType="groupSizeEncoding" blockLength="8" description="Trades outside the period that it affected.">
      <field name="trade" id="101" type="U64" description="Its number."/>
    </group>
    <group name="exceptions" id="200" dimensionType="groupSizeEncoding" blockLength="8" description="Trades inside the period that stand.">
      <field name="trade" id="201" type="U64" description="Its number."/>
    </group>
  </sbe:message>
  <sbe:message name="Disclose" id="114" blockLength="248" description="Names to each other the parties of a trade that is disputed, or whose collateral is late. It is given by the operator.">
    <field name="trade" id="1" type="U64" description="The trade's number."/>
    <field name="note" id="2" type="Note" description="Why."/>
  </sbe:message>
  <sbe:message name="NotIssued" id="115" blockLength="264" description="A grey-market bond will not be issued. Removes it, and cancels all its trades. It is given by the operator.">
    <field name="instrument" id="1" type="Symbol" description="The instrument."/>
    <field name="note" id="2" type="Note" description="Why."/>
  </sbe:message>
  <sbe:message name="ConfirmClearing" id="116" blockLength="248" description="The central counterparty has registered a trade that waited for it. cancel_trade is its refusal. It is given by the operator.">
    <field name="trade" id="1" type="U64" description="The trade's number."/>
    <field name="note" id="2" type="Note" description="The central counterparty's reference."/>
  </sbe:message>
  <sbe:message name="Apply" id="120" blockLength="426" description="Records an application, in place of any earlier one. An applicant may have logins, and cannot trade. It is given by the operator.">
    <field name="participant" id="1" type="Code" description="The code that it will have."/>
    <field name="role" id="2" type="Role" description="The role that it asks for."/>
    <field name="category" id="3" type="Category" description="What kind of entity it is."/>
    <field name="lei" id="4" type="Lei" description="Its legal entity identifier."/>
    <field name="capital" id="5" type="Qty" description="Its Tier 1 capital, in euros."/>
    <field name="turnover" id="6" type="OptionalQty" description="What it traded in the last twelve months, in euros. Null if it has not traded for so long."/>
    <field name="settlement_account" id="7" type="Label" description="Its account, or its agent's, at a settlement institution."/>
    <field name="clearing_member" id="8" type="Label" description="The member of the central counterparty that clears for it, which may be itself."/>
    <field name="tested" id="9" type="Flag" description="Whether its software has passed the conformance test."/>
    <field name="mifid" id="10" type="Flag" description="Whether it reports its own transactions."/>
    <field name="recognised" id="11" type="Flag" description="Whether it, or a company of its group that consents, is a market maker or a primary dealer."/>
    <field name="complete" id="12" type="Flag" description="Whether all its documents are in. The time for an answer runs only then."/>
    <field name="note" id="13" type="Note" description="Why."/>
  </sbe:message>
  <sbe:message name="Decide" id="121" blockLength="257" description="Admits an applicant that passes the checks, or refuses one. It is given by the operator.">
    <field name="participant" id="1" type="Code" description="The applicant."/>
    <field name="admit" id="2" type="Flag" description="Whether to admit it."/>
    <field name="note" id="3" type="Note" description="Why, which the applicant is told."/>
  </sbe:message>
  <sbe:message name="SetRole" id="122" blockLength="270" description="Changes a participant's role, and with that enters it in the Market Makers' Register or strikes it off. It is given by the operator.">
    <field name="participant" id="1" type="Code" description="The participant."/>
    <field name="role" id="2" type="Role" description="The new role."/>
    <field name="on" id="3" type="OptionalDate" description="For a market maker that asks to leave the Register: the day, at least 15 days ahead. On a Domestic segment they are trading days, and it moves on to the first trading day of a month."/>
    <field name="turnover" id="4" type="OptionalQty" description="For a new market maker: what it traded in the last twelve months, in euros. Null if it has not traded for so long."/>
    <field name="recognised" id="5" type="Flag" description="For a dealer: whether it has become a market maker or a primary dealer elsewhere."/>
    <field name="note" id="6" type="Note" description="Why."/>
  </sbe:message>
  <sbe:message name="SetMakerStatus" id="123" blockLength="257" description="Suspends a market maker's status, so that it only sends orders, or restores it. It is given by the operator.">
    <field name="participant" id="1" type="Code" description="The market maker."/>
    <field name="suspended" id="2" type="Flag" description="Whether its status is suspended."/>
    <field name="note" id="3" type="Note" description="Why."/>
  </sbe:message>
  <sbe:message name="Review" id="124" blockLength="264" description="Records a yearly review, or proof of new capital. Too little starts the time to recapitalise. It is given by the operator.">
    <field name="participant" id="1" type="Code" description="The participant."/>
    <field name="capital" id="2" type="Qty" description="Its Tier 1 capital, in euros."/>
    <field name="note" id="3" type="Note" description="Why."/>
  </sbe:message>
  <sbe:message name="Arrange" id="125" blockLength="389" description="Changes how a participant settles, clears or may trade. What is null stays as it is. It is given by the operator.">
    <field name="participant" id="1" type="Code" description="The participant."/>
    <field name="settlement_account" id="2" type="Label" description="Its account, or its agent's, at a settlement institution."/>
    <field name="ccp" id="3" type="OptionalFlag" description="Whether it clears through the central counterparty."/>
    <field name="clearing_member" id="4" type="Label" description="The member of the central counterparty that clears for it."/>
    <field name="any_capacity" id="5" type="OptionalFlag" description="Whether it may trade other than for its own account."/>
    <field name="venue_instructs" id="6" type="OptionalFlag" description="On repo: whether the venue instructs the settlement of the bilateral trades that it requests."/>
    <field name="mifid" id="7" type="OptionalFlag" description="Whether it reports its own transactions."/>
    <field name="exempt" id="8" type="OptionalFlag" description="Whether it is exempt from pre-trade transparency."/>
    <field name="note" id="9" type="Note" description="Why."/>
  </sbe:message>
  <sbe:message name="SetShortCode" id="126" blockLength="262" description="Registers one of a participant's short codes, or withdraws it. Who it stands for stays outside the journal. It is given by the operator.">
    <field name="participant" id="1" type="Code" description="The participant."/>
    <field name="kind" id="2" type="CodeKind" description="What it stands for. Registering an algorithm records that the participant has certified it."/>
    <field name="code" id="3" type="U32" description="The code, from 1."/>
    <field name="active" id="4" type="Flag" description="Whether it may be used."/>
    <field name="note" id="5" type="Note" description="Why."/>
  </sbe:message>
  <sbe:message name="CloseOut" id="127" blockLength="289" description="Lets a suspended or excluded participant close a position with orders, until the close. It is given by the operator.">
    <field name="participant" id="1" type="Code" description="The participant."/>
    <field name="instrument" id="2" type="Symbol" description="The instrument."/>
    <field name="side" id="3" type="Side" description="Whether it may buy or sell."/>
    <field name="qty" id="4" type="Qty" description="How much in all. 0 takes the permission back."/>
    <field name="note" id="5" type="Note" description="Why."/>
  </sbe:message>
  <sbe:message name="Exclude" id="128" blockLength="256" description="Excludes a participant at once. Its trades stand. It is given by the operator.">
    <field name="participant" id="1" type="Code" description="The participant."/>
    <field name="note" id="2" type="Note" description="Why."/>
  </sbe:message>
  <sbe:message name="Resign" id="129" blockLength="260" description="Records a participant's notice of resignation. Its trades stand. It is given by the operator.">
    <field name="participant" id="1" type="Code" description="The participant."/>
    <field name="on" id="2" type="OptionalDate" description="Its first day outside, at least three months ahead. Null is the earliest."/>
    <field name="note" id="3" type="Note" description="Why."/>
  </sbe:message>
  <sbe:message name="SetHours" id="130" blockLength="256" description="Postpones the open or extends the hours of the present trading day; when closed, of the next. It is given by the operator.">
    <field name="open" id="1" type="OptionalTimestamp" description="A later open. A preliminary phase that has not begun moves with it."/>
    <field name="close" id="2" type="OptionalTimestamp" description="A later close, on the same day."/>
    <field name="note" id="3" type="Note" description="Why."/>
  </sbe:message>
  <sbe:message name="Delist" id="131" blockLength="264" description="Removes an instrument from the market. Its trades stand, and resume lists it again. It is given by the operator.">
    <field name="instrument" id="1" type="Symbol" description="The instrument."/>
    <field name="note" id="2" type="Note" description="Why."/>
  </sbe:message>
  <sbe:message name="SendNotice" id="132" blockLength="17" description="Sends a notice to one participant, or to all. It is given by the operator.">
    <field name="participant" id="1" type="Code" description="Only to this participant."/>
    <field name="public" id="2" type="Flag" description="Whether a notice for all is also shown to the public, on the console."/>
    <group name="text" id="100" dimensionType="groupSizeEncoding" blockLength="1" description="The notice, of up to 8,000 bytes.">
      <field name="byte" id="101" type="U8" description="One byte of UTF-8 text. JSON has the whole as a string."/>
    </group>
  </sbe:message>
  <sbe:message name="SetHoliday" id="133" blockLength="245" description="Adds a day without trading or settlement to the profile's calendar, or takes it back. It is given by the operator.">
    <field name="date" id="1" type="Date" description="The day, which must not have begun to trade."/>
    <field name="closed" id="2" type="Flag" description="False takes it back."/>
    <field name="note" id="3" type="Note" description="Why."/>
  </sbe:message>
  <sbe:message name="SetFixing" id="134" blockLength="276" description="Gives a floating-rate bond its rate for one coupon period. It is given by the operator.">
    <field name="instrument" id="1" type="Symbol" description="The instrument."/>
    <field name="date" id="2" type="Date" description="The first day of the period."/>
    <field name="rate" id="3" type="Percent" description="The reference rate for a year, to which the bond's spread is added."/>
    <field name="note" id="4" type="Note" description="Where it is from."/>
  </sbe:message>
  <sbe:message name="SetIndex" id="135" blockLength="316" description="Gives a price index its value for one month. It is given by the operator.">
    <field name="index" id="1" type="Label" description="The index."/>
    <field name="month" id="2" type="Date" description="Any day of the month."/>
    <field name="value" id="3" type="Price" description="The value."/>
    <field name="note" id="4" type="Note" description="Where it is from."/>
  </sbe:message>
  <sbe:message name="SupplyMid" id="136" blockLength="104" description="Supplies an instrument's mid price from another segment. It holds until the next, the close or a restart. It is given by the operator.">
    <field name="instrument" id="1" type="Symbol" description="The instrument."/>
    <field name="price" id="2" type="OptionalPrice" description="The mid price. Null if there is none."/>
    <field name="source" id="3" type="Label" description="The segment that it comes from."/>
    <field name="source_record" id="4" type="OptionalU64" description="The record of that segment's journal."/>
  </sbe:message>
  <sbe:message name="Allocate" id="140" blockLength="260" description="Sets the bonds that a market maker must quote, in place of those before. It is given by the operator.">
    <field name="participant" id="1" type="Code" description="The market maker."/>
    <field name="from" id="2" type="OptionalDate" description="The first day on which they apply. Null is today."/>
    <field name="note" id="3" type="Note" description="Why."/>
    <group name="instruments" id="100" dimensionType="groupSizeEncoding" blockLength="24" description="The bonds, at most 1,000.">
      <field name="value" id="101" type="Symbol" description="One entry. JSON has it bare."/>
    </group>
  </sbe:message>
  <sbe:message name="Exemption" id="141" blockLength="297" description="Frees market makers from their commitments for a time, which may have begun or passed. Given again with the same participant, instrument and from, it sets another end. It is given by the operator.">
    <field name="participant" id="1" type="Code" description="Only this market maker."/>
    <field name="instrument" id="2" type="Symbol" description="Only this bond."/>
    <field name="from" id="3" type="Timestamp" description="Its first instant."/>
    <field name="until" id="4" type="OptionalTimestamp" description="The first instant after it. Null is until further notice."/>
    <field name="holiday" id="5" type="Flag" description="Whether it is a bank holiday in the market maker's country, and not an exceptional circumstance."/>
    <field name="note" id="6" type="Note" description="Why."/>
  </sbe:message>
  <sbe:message name="ExcludeTrade" id="142" blockLength="249" description="Leaves an anomalous trade out of the official list. The trade stands. It is given by the operator.">
    <field name="trade" id="1" type="U64" description="The trade's number."/>
    <field name="excluded" id="2" type="Flag" description="False puts it back."/>
    <field name="note" id="3" type="Note" description="Why."/>
  </sbe:message>
  <sbe:message name="SetPublication" id="143" blockLength="282" description="Suspends the publication of quotes and trades at an authority's request, or resumes it. Trading goes on. It is given by the operator.">
    <field name="instrument" id="1" type="Symbol" description="One instrument."/>
    <field name="class" id="2" type="Class" description="One class."/>
    <field name="all" id="3" type="Flag" description="The whole segment."/>
    <field name="suspended" id="4" type="Flag" description="Whether it is suspended."/>
    <field name="note" id="5" type="Note" description="Why."/>
  </sbe:message>
  <sbe:message name="LimitRole" id="144" blockLength="257" description="Limits a participant's role to some classes, until its role changes. It is given by the operator.">
    <field name="participant" id="1" type="Code" description="The participant."/>
    <field name="elsewhere" id="2" type="Role" description="Its role in the other classes."/>
    <field name="note" id="3" type="Note" description="Why."/>
    <group name="classes" id="100" dimensionType="groupSizeEncoding" blockLength="16" description="The classes in which it keeps its role. None means all.">
      <field name="value" id="101" type="Class" description="One entry. JSON has it bare."/>
    </group>
  </sbe:message>
  <sbe:message name="Clock" id="150" blockLength="0" description="Moves time on, and nothing else. It is made by the venue.">
  </sbe:message>
  <sbe:message name="Restart" id="151" blockLength="0" description="The venue has started. Pulls every quote, starts a new stream, and states the segment's logins, phase, instruments and statistics afresh. It is made by the venue.">
  </sbe:message>
  <sbe:message name="OpenLogin" id="152" blockLength="22" description="Creates a login. Its password stays outside the journal. It is made by the venue.">
    <field name="login" id="1" type="User" description="Its user name."/>
    <field name="participant" id="2" type="Code" description="The participant that it acts for."/>
  </sbe:message>
  <sbe:message name="Connect" id="153" blockLength="0" description="The login that this command comes from has connected. It is made by the venue.">
  </sbe:message>
  <sbe:message name="Disconnect" id="154" blockLength="1" description="The connection of the login that this command comes from has ended. It is made by the venue.">
    <field name="cancel" id="1" type="Flag" description="Whether to cancel the quotes that this login sent last."/>
  </sbe:message>
  <sbe:message name="Restore" id="155" blockLength="0" description="Gives a new segment one message of a snapshot, so that a scenario can start from a saved state. It is answered only if it is rejected. It is made by the venue.">
    <group name="state" id="100" dimensionType="groupSizeEncoding" blockLength="1" description="The message, as JSON. A scenario line may give saved and the message's fields instead.">
      <field name="byte" id="101" type="U8" description="One byte of UTF-8 text. JSON has the whole as a string."/>
    </group>
  </sbe:message>
  <sbe:message name="Stamp" id="190" blockLength="42" description="When a command was applied, and where it came from. It opens every journal record. It stays in the journal.">
    <field name="at" id="1" type="Timestamp" description="The market's time."/>
    <field name="by" id="2" type="Code" description="The participant or operator."/>
    <field name="user" id="3" type="User" description="The login, if the command came through a gateway."/>
    <field name="line" id="4" type="OptionalU32" description="The scenario line, if the command came from one."/>
    <field name="wait_ns" id="5" type="U32" description="Nanoseconds from the gateway reading the command to the matcher taking it."/>
    <field name="match_ns" id="6" type="U32" description="Nanoseconds that the matcher spent on it."/>
  </sbe:message>
  <sbe:message name="Accepted" id="200" blockLength="48" description="A command, or one quote of many, passed its checks. What it caused follows. It goes to whoever sent the command.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="request" id="2" type="U64" description="The request's number."/>
    <field name="instrument" id="3" type="Symbol" description="The instrument, if the command names one."/>
    <field name="id" id="4" type="U64" description="The id of the quote or order; otherwise 0."/>
  </sbe:message>
  <sbe:message name="Rejected" id="201" blockLength="82" description="A command, or one quote of many, broke a rule and changed nothing. It goes to whoever sent the command.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="request" id="2" type="U64" description="The request's number."/>
    <field name="instrument" id="3" type="Symbol" description="The instrument, if the command names one."/>
    <field name="id" id="4" type="U64" description="The id of the quote or order; otherwise 0."/>
    <field name="reason" id="5" type="Reason" description="The rule that it broke."/>
    <field name="price" id="6" type="OptionalPrice" description="The price at fault."/>
    <field name="price_limit" id="7" type="OptionalPrice" description="What that price was held against: the tick, the edge of the collar, or the other side."/>
    <field name="qty" id="8" type="OptionalQty" description="The quantity or count at fault."/>
    <field name="qty_limit" id="9" type="OptionalQty" description="What that quantity was held against."/>
  </sbe:message>
  <sbe:message name="Repeated" id="202" blockLength="24" description="A request was not applied, because its number is not above that of the login's last. It goes to whoever sent the command.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="request" id="2" type="U64" description="The request's number."/>
    <field name="last_request" id="3" type="U64" description="The number of the login's last applied request."/>
  </sbe:message>
  <sbe:message name="OrderEnded" id="203" blockLength="72" description="An accepted order is over. What it did not fill is cancelled. It goes to whoever sent the command.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="request" id="2" type="U64" description="The request's number."/>
    <field name="instrument" id="3" type="Symbol" description="The instrument."/>
    <field name="id" id="4" type="U64" description="The order's id."/>
    <field name="filled" id="5" type="Qty" description="The quantity that traded."/>
    <field name="unfilled" id="6" type="Qty" description="The quantity that did not."/>
    <field name="pending" id="7" type="Qty" description="The quantity that went into pending matches, which is in neither."/>
  </sbe:message>
  <sbe:message name="Depth" id="204" blockLength="40" description="The public five best levels, as asked for. Empty when nothing is public. It goes to whoever sent the command.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="request" id="2" type="U64" description="The request's number."/>
    <field name="instrument" id="3" type="Symbol" description="The instrument."/>
    <group name="bids" id="100" dimensionType="groupSizeEncoding" blockLength="16" description="The bids, best first.">
      <field name="price" id="101" type="Price" description="The price."/>
      <field name="qty" id="102" type="Qty" description="The sum of the displayed quantities at that price."/>
    </group>
    <group name="asks" id="200" dimensionType="groupSizeEncoding" blockLength="16" description="The asks, best first.">
      <field name="price" id="201" type="Price" description="The price."/>
      <field name="qty" id="202" type="Qty" description="The sum of the displayed quantities at that price."/>
    </group>
  </sbe:message>
  <sbe:message name="Pong" id="205" blockLength="24" description="The answer to a ping. It goes to whoever sent the command.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="token" id="2" type="U64" description="The ping's token."/>
    <field name="last_request" id="3" type="U64" description="The number of the login's last applied request."/>
  </sbe:message>
  <sbe:message name="Connected" id="206" blockLength="16" description="The login has connected. Everything from its earlier connections comes before this. It goes to whoever sent the command.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="last_request" id="2" type="U64" description="The number of the login's last applied request."/>
  </sbe:message>
  <sbe:message name="QuoteRow" id="207" blockLength="82" description="One side of the participant's own quotes, or one of its stored mid-price orders. It goes to whoever sent the command.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="request" id="2" type="U64" description="The request's number."/>
    <field name="instrument" id="3" type="Symbol" description="The instrument."/>
    <field name="id" id="4" type="U64" description="Its id."/>
    <field name="method" id="5" type="Method" description="book for a quote, mid_price for an order, click for an inventory quote and rfq for any other indication."/>
    <field name="side" id="6" type="Side" description="Buy or sell."/>
    <field name="price" id="7" type="Price" description="The price or limit."/>
    <field name="qty" id="8" type="Qty" description="The open quantity."/>
    <field name="displayed" id="9" type="Qty" description="The part that is displayed."/>
    <field name="reserved" id="10" type="Qty" description="What pending matches have taken from it, and a refusal would give back."/>
  </sbe:message>
  <sbe:message name="TradeRow" id="208" blockLength="125" description="One of the participant's trades of today or the trading day before, or one that has yet to settle or end. It goes to whoever sent the command.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="request" id="2" type="U64" description="The request's number."/>
    <field name="instrument" id="3" type="Symbol" description="The instrument."/>
    <field name="id" id="4" type="U64" description="The id of its quote or order."/>
    <field name="trade" id="5" type="U64" description="The trade's number."/>
    <field name="method" id="6" type="Method" description="How it was made."/>
    <field name="traded_at" id="7" type="Timestamp" description="When."/>
    <field name="side" id="8" type="Side" description="Whether the participant bought or sold."/>
    <field name="price" id="9" type="Price" description="The price."/>
    <field name="qty" id="10" type="Qty" description="The quantity."/>
    <field name="settlement" id="11" type="Date" description="The day on which it settles."/>
    <field name="counterparty" id="12" type="Code" description="The other party. Null when the trade clears through the central counterparty."/>
    <field name="cancelled" id="13" type="Flag" description="Whether it is cancelled."/>
    <field name="cash" id="14" type="OptionalCash" description="What a repo's buyer pays at its start."/>
    <field name="end" id="15" type="OptionalDate" description="The day on which a repo ends."/>
    <field name="end_cash" id="16" type="OptionalCash" description="What a repo's seller pays back then."/>
    <field name="awaits_ccp" id="17" type="Flag" description="Whether it is firm only once the central counterparty confirms it."/>
    <field name="awaits_collateral" id="18" type="Flag" description="Whether its collateral has yet to be allocated."/>
  </sbe:message>
  <sbe:message name="InstrumentRow" id="209" blockLength="182" description="A listed instrument, with its last trade and its statistics. It goes to whoever sent the command.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="request" id="2" type="U64" description="The request's number."/>
    <field name="instrument" id="3" type="Symbol" description="The instrument."/>
    <field name="class" id="4" type="Class" description="Its class."/>
    <field name="coupon" id="5" type="OptionalPercent" description="The yearly coupon. Null for a floating rate."/>
    <field name="maturity" id="6" type="Date" description="The day it is redeemed."/>
    <field name="quoting" id="7" type="Quoting" description="Whether its prices are prices or yields."/>
    <field name="state" id="8" type="InstrumentState" description="Whether it trades."/>
    <field name="mid" id="9" type="OptionalPrice" description="The mid price, while there is one."/>
    <field name="last_price" id="10" type="OptionalPrice" description="The price of the last published trade."/>
    <field name="last_qty" id="11" type="OptionalQty" description="Its quantity."/>
    <field name="last_at" id="12" type="OptionalTimestamp" description="When it traded."/>
    <field name="today_trades" id="13" type="OptionalU64" description="The current or latest trading day: the number of trades. Null if there were none."/>
    <field name="today_min" id="14" type="OptionalPrice" description="The current or latest trading day: the lowest price; in yield, the lowest yield."/>
    <field name="today_max" id="15" type="OptionalPrice" description="The current or latest trading day: the highest price; in yield, the highest yield."/>
    <field name="today_average" id="16" type="OptionalPrice" description="The current or latest trading day: the mean price weighted by quantity, rounded half up to nine decimals."/>
    <field name="today_volume" id="17" type="OptionalQty" description="The current or latest trading day: the sum of the quantities."/>
    <field name="previous_trades" id="18" type="OptionalU64" description="The trading day before that: the number of trades. Null if there were none."/>
    <field name="previous_min" id="19" type="OptionalPrice" description="The trading day before that: the lowest price; in yield, the lowest yield."/>
    <field name="previous_max" id="20" type="OptionalPrice" description="The trading day before that: the highest price; in yield, the highest yield."/>
    <field name="previous_average" id="21" type="OptionalPrice" description="The trading day before that: the mean price weighted by quantity, rounded half up to nine decimals."/>
    <field name="previous_volume" id="22" type="OptionalQty" description="The trading day before that: the sum of the quantities."/>
  </sbe:message>
  <sbe:message name="ParticipantRow" id="210" blockLength="54" description="An admitted participant. It goes to whoever sent the command.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="request" id="2" type="U64" description="The request's number."/>
    <field name="participant" id="3" type="Code" description="Its code."/>
    <field name="role" id="4" type="Role" description="Its role."/>
    <field name="lei" id="5" type="Lei" description="Its legal entity identifier."/>
    <field name="suspended" id="6" type="Flag" description="Whether it is suspended."/>
  </sbe:message>
  <sbe:message name="InquiryEnded" id="211" blockLength="24" description="The end of the answer to an inquiry. It goes to whoever sent the command.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="request" id="2" type="U64" description="The request's number."/>
    <field name="next" id="3" type="OptionalU64" description="The from with which to ask for more. Null at the end of the table."/>
  </sbe:message>
  <sbe:message name="Ladder" id="212" blockLength="40" description="The five best levels, as the participant that asked can trade them. It goes to whoever sent the command.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="request" id="2" type="U64" description="The request's number."/>
    <field name="instrument" id="3" type="Symbol" description="The instrument."/>
    <group name="bids" id="100" dimensionType="groupSizeEncoding" blockLength="48" description="The bids, best first.">
      <field name="price" id="101" type="Price" description="The rate."/>
      <field name="qty" id="102" type="Qty" description="All that is displayed."/>
      <field name="firm" id="103" type="Qty" description="What would trade at once, through the central counterparty."/>
      <field name="bilateral" id="104" type="Qty" description="What would become a pending match."/>
      <field name="limited" id="105" type="Qty" description="The quotes of which an exposure limit leaves room for a part only."/>
      <field name="own" id="106" type="Qty" description="The dealer's own."/>
    </group>
    <group name="asks" id="200" dimensionType="groupSizeEncoding" blockLength="48" description="The asks, best first.">
      <field name="price" id="201" type="Price" description="The rate."/>
      <field name="qty" id="202" type="Qty" description="All that is displayed."/>
      <field name="firm" id="203" type="Qty" description="What would trade at once, through the central counterparty."/>
      <field name="bilateral" id="204" type="Qty" description="What would become a pending match."/>
      <field name="limited" id="205" type="Qty" description="The quotes of which an exposure limit leaves room for a part only."/>
      <field name="own" id="206" type="Qty" description="The dealer's own."/>
    </group>
    <group name="names" id="300" dimensionType="groupSizeEncoding" blockLength="34" description="The first 50 named sides of each, in order of priority.">
      <field name="participant" id="301" type="Code" description="Its owner."/>
      <field name="side" id="302" type="Side" description="The bid or the ask."/>
      <field name="price" id="303" type="Price" description="The rate."/>
      <field name="qty" id="304" type="Qty" description="The displayed quantity."/>
      <field name="ccp_only" id="305" type="Flag" description="Whether it is only for those who clear through the central counterparty."/>
    </group>
  </sbe:message>
  <sbe:message name="Page" id="213" blockLength="40" description="An instrument's Indicative Best Page: the 20 best of each side that the participant may see. It goes to whoever sent the command.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="request" id="2" type="U64" description="The request's number."/>
    <field name="instrument" id="3" type="Symbol" description="The instrument."/>
    <group name="bids" id="100" dimensionType="groupSizeEncoding" blockLength="41" description="The bids, best first.">
      <field name="price" id="101" type="Price" description="The price or rate."/>
      <field name="qty" id="102" type="Qty" description="The quantity."/>
      <field name="dealer" id="103" type="Code" description="Who gives it. Null if it is anonymous."/>
      <field name="axe" id="104" type="Flag" description="Whether it is an axe, for chosen requesters only."/>
      <field name="min_qty" id="105" type="OptionalQty" description="The least that a click may be for."/>
    </group>
    <group name="asks" id="200" dimensionType="groupSizeEncoding" blockLength="41" description="The asks, best first.">
      <field name="price" id="201" type="Price" description="The price or rate."/>
      <field name="qty" id="202" type="Qty" description="The quantity."/>
      <field name="dealer" id="203" type="Code" description="Who gives it. Null if it is anonymous."/>
      <field name="axe" id="204" type="Flag" description="Whether it is an axe, for chosen requesters only."/>
      <field name="min_qty" id="205" type="OptionalQty" description="The least that a click may be for."/>
    </group>
  </sbe:message>
  <sbe:message name="ExposureRow" id="214" blockLength="57" description="The participant's bilateral business with one counterparty, and its own line for that. It goes to whoever sent the command.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="request" id="2" type="U64" description="The request's number."/>
    <field name="counterparty" id="3" type="Code" description="The counterparty."/>
    <field name="pending" id="4" type="Qty" description="The quantity of their pending matches."/>
    <field name="open" id="5" type="Qty" description="The quantity of their open trades."/>
    <field name="limit" id="6" type="OptionalQty" description="The participant's limit."/>
    <field name="blocked" id="7" type="Flag" description="Whether the participant has blocked it."/>
  </sbe:message>
  <sbe:message name="LoginOpened" id="230" blockLength="38" description="The first message of a login's stream. It goes to the login it names.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="login" id="2" type="User" description="The login."/>
    <field name="participant" id="3" type="Code" description="The participant that it acts for."/>
    <field name="last_request" id="4" type="U64" description="The number of its last applied request."/>
  </sbe:message>
  <sbe:message name="Fill" id="231" blockLength="150" description="A participant's confirmation of a trade. It goes to every login of the participant.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="participant" id="2" type="Code" description="The participant."/>
    <field name="instrument" id="3" type="Symbol" description="The instrument."/>
    <field name="id" id="4" type="U64" description="The id of its quote or order."/>
    <field name="quote" id="5" type="Flag" description="Whether that id is a quote's."/>
    <field name="trade" id="6" type="U64" description="The trade's number."/>
    <field name="side" id="7" type="Side" description="Whether the participant bought or sold."/>
    <field name="price" id="8" type="Price" description="The price."/>
    <field name="qty" id="9" type="Qty" description="The quantity."/>
    <field name="left" id="10" type="Qty" description="The quantity of the order or quote side that has not traded yet."/>
    <field name="settlement" id="11" type="Date" description="The day on which it settles; for a repo, starts."/>
    <field name="counterparty" id="12" type="Code" description="The other party. Null when the trade clears through the central counterparty."/>
    <field name="yield_pct" id="13" type="OptionalPercent" description="The yield at that price."/>
    <field name="accrued" id="14" type="OptionalPrice" description="The accrued interest per 100."/>
    <field name="cash" id="15" type="OptionalCash" description="What the buyer pays."/>
    <field name="unvalued" id="16" type="OptionalReason" description="Why one of those three is missing."/>
    <field name="method" id="17" type="Method" description="How the trade was made."/>
    <field name="end" id="18" type="OptionalDate" description="The day on which a repo ends."/>
    <field name="end_cash" id="19" type="OptionalCash" description="What a repo's seller pays back then."/>
    <field name="awaits_ccp" id="20" type="Flag" description="Whether it is firm only once the central counterparty confirms it."/>
  </sbe:message>
  <sbe:message name="Cancelled" id="232" blockLength="75" description="One side of a quote, or a stored mid-price order, has gone, other than by being filled or replaced. It goes to every login of the participant.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="participant" id="2" type="Code" description="Its owner."/>
    <field name="instrument" id="3" type="Symbol" description="The instrument."/>
    <field name="id" id="4" type="U64" description="Its id."/>
    <field name="side" id="5" type="Side" description="The bid or the ask."/>
    <field name="price" id="6" type="Price" description="Its price."/>
    <field name="qty" id="7" type="Qty" description="The quantity cancelled, hidden part included."/>
    <field name="reason" id="8" type="CancelReason" description="Why."/>
    <field name="method" id="9" type="Method" description="book for a quote, and mid_price for an order."/>
  </sbe:message>
  <sbe:message name="ParticipantState" id="233" blockLength="212" description="A participant's membership as it stands. Sent when it changes, and at the start of each stream. It goes to every login of the participant.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="participant" id="2" type="Code" description="The participant."/>
    <field name="role" id="3" type="Role" description="Its role."/>
    <field name="suspended" id="4" type="Flag" description="Whether it is suspended."/>
    <field name="standing" id="5" type="Standing" description="Whether it is a participant."/>
    <field name="maker_suspended" id="6" type="Flag" description="Whether its status as a market maker is suspended."/>
    <field name="capital" id="7" type="OptionalQty" description="Its capital when last reviewed."/>
    <field name="decide_by" id="8" type="OptionalDate" description="The last day for an answer to its application."/>
    <field name="review_by" id="9" type="OptionalDate" description="The last day for its next review."/>
    <field name="recapitalise_by" id="10" type="OptionalDate" description="The last day for proof of new capital."/>
    <field name="suspended_on" id="11" type="OptionalDate" description="The day on which it was suspended."/>
    <field name="restore_by" id="12" type="OptionalDate" description="The last day on which its status as a market maker can be restored."/>
    <field name="leaves_register_on" id="13" type="OptionalDate" description="The day on which it leaves the Market Makers' Register."/>
    <field name="next_role" id="14" type="OptionalRole" description="Its role from that day."/>
    <field name="leaves_on" id="15" type="OptionalDate" description="The day on which its resignation takes effect."/>
    <field name="max_qty" id="16" type="OptionalQty" description="Its own limit on quantity."/>
    <field name="max_value" id="17" type="OptionalQty" description="Its own limit on value."/>
    <field name="any_capacity" id="18" type="Flag" description="Whether it may trade other than for its own account."/>
    <field name="settlement_account" id="19" type="Label" description="Its account at a settlement institution."/>
    <field name="ccp" id="20" type="Flag" description="Whether it clears through the central counterparty."/>
    <field name="clearing_member" id="21" type="Label" description="The member that clears for it."/>
    <field name="venue_instructs" id="22" type="Flag" description="On repo: whether the venue instructs the settlement of the bilateral trades that it requests."/>
  </sbe:message>
  <sbe:message name="Registration" id="234" blockLength="122" description="A registration as it stands, for one of its two parties. It goes to every login of the participant.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="participant" id="2" type="Code" description="The participant."/>
    <field name="instrument" id="3" type="Symbol" description="The instrument."/>
    <field name="registration" id="4" type="U64" description="The registration's number."/>
    <field name="id" id="5" type="U64" description="The participant's own id: that of its request or its best quote, or else 0."/>
    <field name="stage" id="6" type="RegistrationStage" description="Where it stands."/>
    <field name="side" id="7" type="Side" description="Whether the participant would buy or sell."/>
    <field name="price" id="8" type="Price" description="The price."/>
    <field name="qty" id="9" type="Qty" description="The quantity."/>
    <field name="counterparty" id="10" type="Code" description="The other party. Null from best, unless it is a bilateral repo."/>
    <field name="agreed_at" id="11" type="OptionalTimestamp" description="From scratch: when the two are said to have agreed."/>
    <field name="expires" id="12" type="Timestamp" description="When it lapses without an answer."/>
    <field name="start" id="13" type="OptionalDate" description="The day on which a repo would start, or a bespoke value date."/>
    <field name="end" id="14" type="OptionalDate" description="The day on which it would end."/>
  </sbe:message>
  <sbe:message name="DisputeNews" id="235" blockLength="99" description="A dispute has moved on. Both parties are told. It goes to every login of the participant.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="participant" id="2" type="Code" description="The participant."/>
    <field name="instrument" id="3" type="Symbol" description="The instrument."/>
    <field name="trade" id="4" type="U64" description="The trade's number."/>
    <field name="stage" id="5" type="DisputeStage" description="What has happened."/>
    <field name="asked_by" id="6" type="Side" description="The side of the party that asked."/>
    <field name="price" id="7" type="OptionalPrice" description="The price that it asks for. Null if it asks for a cancellation."/>
    <field name="in_time" id="8" type="Flag" description="Whether it asked in time for the unilateral test."/>
    <field name="decide_by" id="9" type="Timestamp" description="When the operator's decision is due."/>
    <field name="counterparty" id="10" type="Code" description="The other party, once the operator has disclosed it."/>
    <field name="reply_by" id="11" type="OptionalTimestamp" description="When the other party's reply is due, until it gives one."/>
  </sbe:message>
  <sbe:message name="PollResult" id="236" blockLength="116" description="The arithmetic of a unilateral test. Both parties get it, without the names of those polled. It goes to every login of the participant.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="participant" id="2" type="Code" description="The participant."/>
    <field name="instrument" id="3" type="Symbol" description="The instrument."/>
    <field name="trade" id="4" type="U64" description="The trade's number."/>
    <field name="price" id="5" type="Price" description="The trade's price."/>
    <field name="asked_by" id="6" type="Side" description="The side of the party that asked."/>
    <field name="polled" id="7" type="U8" description="The number of quotes polled."/>
    <field name="highest_bid" id="8" type="Price" description="The highest bid, whose quote is left out."/>
    <field name="lowest_ask" id="9" type="Price" description="The lowest ask, whose quote is left out."/>
    <field name="counted" id="10" type="U8" description="The number of quotes that count."/>
    <field name="fair_bid" id="11" type="Price" description="Their mean bid, rounded."/>
    <field name="fair_ask" id="12" type="Price" description="Their mean ask, rounded."/>
    <field name="sale_limit" id="13" type="Price" description="The fair bid less half the fair spread. A sale below it is cancelled."/>
    <field name="purchase_limit" id="14" type="Price" description="The fair ask plus half the fair spread. A purchase above it is cancelled."/>
    <field name="cancelled" id="15" type="Flag" description="Whether the trade is cancelled."/>
  </sbe:message>
  <sbe:message name="FillChanged" id="237" blockLength="116" description="One of a participant's trades is cancelled, or has another price. It goes to every login of the participant.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="participant" id="2" type="Code" description="The participant."/>
    <field name="instrument" id="3" type="Symbol" description="The instrument."/>
    <field name="id" id="4" type="U64" description="The id of its quote or order."/>
    <field name="trade" id="5" type="U64" description="The trade's number."/>
    <field name="cause" id="6" type="TradeCause" description="Why. Every cause but amended cancels it."/>
    <field name="side" id="7" type="Side" description="Whether the participant bought or sold."/>
    <field name="price" id="8" type="Price" description="The price now."/>
    <field name="qty" id="9" type="Qty" description="The quantity."/>
    <field name="yield_pct" id="10" type="OptionalPercent" description="After an amendment: the yield at that price."/>
    <field name="accrued" id="11" type="OptionalPrice" description="After an amendment: the accrued interest per 100."/>
    <field name="cash" id="12" type="OptionalCash" description="After an amendment: what the buyer pays."/>
    <field name="unvalued" id="13" type="OptionalReason" description="After an amendment: why one of those is missing."/>
    <field name="end_cash" id="14" type="OptionalCash" description="After an amendment: a repo's end cash."/>
  </sbe:message>
  <sbe:message name="PrivateNotice" id="238" blockLength="24" description="A notice for one participant. It goes to every login of the participant.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="participant" id="2" type="Code" description="The participant."/>
    <group name="text" id="100" dimensionType="groupSizeEncoding" blockLength="1" description="The notice.">
      <field name="byte" id="101" type="U8" description="One byte of UTF-8 text. JSON has the whole as a string."/>
    </group>
  </sbe:message>
  <sbe:message name="ClosingOut" id="239" blockLength="57" description="What a suspended or excluded participant may still trade today, to close a position. It goes to every login of the participant.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="participant" id="2" type="Code" description="The participant."/>
    <field name="instrument" id="3" type="Symbol" description="The instrument."/>
    <field name="side" id="4" type="Side" description="Whether it may buy or sell."/>
    <field name="qty" id="5" type="Qty" description="How much."/>
  </sbe:message>
  <sbe:message name="MatchNews" id="240" blockLength="140" description="A bilateral match as it stands, for one of its two parties. It goes to every login of the participant.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="participant" id="2" type="Code" description="The participant."/>
    <field name="instrument" id="3" type="Symbol" description="The instrument."/>
    <field name="number" id="4" type="U64" description="The match's number."/>
    <field name="stage" id="5" type="MatchStage" description="Where it stands."/>
    <field name="counterparty" id="6" type="Code" description="The other dealer."/>
    <field name="id" id="7" type="U64" description="The order's id, which answer takes."/>
    <field name="quote_id" id="8" type="OptionalU64" description="The quote's id, if the quote is the participant's."/>
    <field name="side" id="9" type="Side" description="Whether the participant would buy or sell."/>
    <field name="price" id="10" type="Price" description="The rate."/>
    <field name="qty" id="11" type="Qty" description="The quantity."/>
    <field name="start" id="12" type="Date" description="The day on which it would start."/>
    <field name="end" id="13" type="Date" description="The day on which it would end."/>
    <field name="expires" id="14" type="OptionalTimestamp" description="When silence accepts it. Null after a restart, until the clock has moved."/>
    <field name="refused_by" id="15" type="Code" description="Who refused it."/>
    <field name="reason" id="16" type="OptionalGround" description="Why."/>
    <field name="returned" id="17" type="Flag" description="For the quote's owner: whether the quantity has gone back to the quote."/>
  </sbe:message>
  <sbe:message name="CreditLine" id="241" blockLength="49" description="A participant's line for one counterparty. Sent when it changes, and at the start of each stream. It goes to every login of the participant.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="participant" id="2" type="Code" description="The participant."/>
    <field name="counterparty" id="3" type="Code" description="The counterparty."/>
    <field name="limit" id="4" type="OptionalQty" description="The limit."/>
    <field name="blocked" id="5" type="Flag" description="Whether it is blocked."/>
  </sbe:message>
  <sbe:message name="RepoCoupon" id="242" blockLength="93" description="A coupon that falls inside a repo. It follows the fill, or the allocation. It goes to every login of the participant.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="participant" id="2" type="Code" description="The participant."/>
    <field name="instrument" id="3" type="Symbol" description="The contract."/>
    <field name="trade" id="4" type="U64" description="The trade's number."/>
    <field name="isin" id="5" type="Symbol" description="The bond."/>
    <field name="date" id="6" type="Date" description="The day on which it is paid."/>
    <field name="cash" id="7" type="OptionalCash" description="Its amount. Null while its rate is not fixed."/>
    <field name="form" id="8" type="RepoForm" description="The contract's form, which says what becomes of it."/>
  </sbe:message>
  <sbe:message name="CollateralNews" id="243" blockLength="91" description="A general collateral trade has no securities yet. Both parties are told, but reminders are the seller's. It goes to every login of the participant.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="participant" id="2" type="Code" description="The participant."/>
    <field name="instrument" id="3" type="Symbol" description="The contract."/>
    <field name="trade" id="4" type="U64" description="The trade's number."/>
    <field name="stage" id="5" type="CollateralStage" description="What has happened."/>
    <field name="side" id="6" type="Side" description="Whether the participant bought or sold."/>
    <field name="due" id="7" type="Timestamp" description="The deadline."/>
    <field name="cut_off" id="8" type="OptionalTimestamp" description="After this no allocation is taken. Null is the close."/>
    <field name="most" id="9" type="U8" description="The most securities."/>
    <field name="counterparty" id="10" type="Code" description="The other party, in a bilateral trade or once it is disclosed."/>
  </sbe:message>
  <sbe:message name="CollateralAllocated" id="244" blockLength="66" description="A general collateral trade has its securities. Both parties are told. It goes to every login of the participant.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="participant" id="2" type="Code" description="The participant."/>
    <field name="instrument" id="3" type="Symbol" description="The contract."/>
    <field name="trade" id="4" type="U64" description="The trade's number."/>
    <field name="side" id="5" type="Side" description="Whether the participant bought or sold."/>
    <field name="late" id="6" type="Flag" description="Whether the deadline had passed."/>
    <field name="end_cash" id="7" type="Cash" description="The trade's end cash, which a coupon changes in a buy/sell-back."/>
    <group name="securities" id="100" dimensionType="groupSizeEncoding" blockLength="48" description="The securities.">
      <field name="isin" id="101" type="Symbol" description="The bond."/>
      <field name="qty" id="102" type="Qty" description="The part of the trade's start cash that it covers."/>
      <field name="nominal" id="103" type="Qty" description="The nominal to deliver: the fewest lots that are worth as much at the dirty reference price."/>
      <field name="end_cash" id="104" type="Cash" description="Its part of the trade's end cash."/>
    </group>
  </sbe:message>
  <sbe:message name="RatePollResult" id="245" blockLength="115" description="The arithmetic of a unilateral test on a repo. Both parties get it. It goes to every login of the participant.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="participant" id="2" type="Code" description="The participant."/>
    <field name="instrument" id="3" type="Symbol" description="The contract."/>
    <field name="trade" id="4" type="U64" description="The trade's number."/>
    <field name="price" id="5" type="Price" description="The trade's rate."/>
    <field name="asked_by" id="6" type="Side" description="The side of the party that asked."/>
    <field name="from_trade" id="7" type="OptionalU64" description="The earlier trade that gives the fair value."/>
    <field name="polled" id="8" type="U8" description="Otherwise the number of quotes whose mean gives it."/>
    <field name="fair" id="9" type="Price" description="The fair rate."/>
    <field name="against" id="10" type="Price" description="How far the trade is from it, against the party that asked, in percentage points."/>
    <field name="tolerance" id="11" type="Price" description="What that must exceed."/>
    <field name="loss" id="12" type="Cash" description="What it costs that party."/>
    <field name="least_loss" id="13" type="Cash" description="What that must exceed."/>
    <field name="cancelled" id="14" type="Flag" description="Whether the trade is cancelled."/>
  </sbe:message>
  <sbe:message name="RfqOpened" id="246" blockLength="60" description="A request for quote is open. The requester and each dealer asked are told. It goes to every login of the participant.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="participant" id="2" type="Code" description="The participant."/>
    <field name="requester" id="3" type="Code" description="The requester."/>
    <field name="id" id="4" type="U64" description="The request's id."/>
    <field name="kind" id="5" type="RfqKind" description="What it is made of."/>
    <field name="asked" id="6" type="U8" description="How many dealers were asked in all."/>
    <field name="expires" id="7" type="Timestamp" description="When it lapses."/>
    <field name="in_yield" id="8" type="Flag" description="Whether its quotes are yields, even on bonds that trade in price."/>
    <field name="collecting" id="9" type="Flag" description="Whether its quotes are indicative until rfq_execute."/>
    <group name="legs" id="100" dimensionType="groupSizeEncoding" blockLength="41" description="The legs, with their dates. Each side is the requester's.">
      <field name="instrument" id="101" type="Symbol" description="The instrument."/>
      <field name="side" id="102" type="Side" description="Whether the requester buys or sells."/>
      <field name="qty" id="103" type="Qty" description="The quantity."/>
      <field name="start" id="104" type="OptionalDate" description="The day on which it settles, or a repo starts. In a request, null is the instrument's own."/>
      <field name="end" id="105" type="OptionalDate" description="The day on which a repo ends. In a request, null is the contract's term from start."/>
    </group>
  </sbe:message>
  <sbe:message name="RfqQuoted" id="247" blockLength="72" description="A dealer's answer as it stands. The requester and that dealer are told. It goes to every login of the participant.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="participant" id="2" type="Code" description="The participant."/>
    <field name="requester" id="3" type="Code" description="The requester."/>
    <field name="id" id="4" type="U64" description="The request's id."/>
    <field name="dealer" id="5" type="Code" description="The dealer."/>
    <field name="live_until" id="6" type="Timestamp" description="From this instant it cannot be accepted."/>
    <group name="prices" id="100" dimensionType="groupSizeEncoding" blockLength="8" description="One for each leg. None if the quote has been pulled.">
      <field name="value" id="101" type="OptionalPrice" description="One entry. JSON has it bare."/>
    </group>
  </sbe:message>
  <sbe:message name="RfqNews" id="248" blockLength="74" description="A request for quote has moved on. It goes to every login of the participant.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="participant" id="2" type="Code" description="The participant."/>
    <field name="requester" id="3" type="Code" description="The requester."/>
    <field name="id" id="4" type="U64" description="The request's id."/>
    <field name="stage" id="5" type="RfqStage" description="What has happened."/>
    <field name="leg" id="6" type="OptionalU8" description="The leg that has traded or waits for a last look, counted from 0."/>
    <field name="dealer" id="7" type="Code" description="The dealer that it is about. Null for the other dealers."/>
    <field name="until" id="8" type="OptionalTimestamp" description="With executable and extended, when the request lapses; with last_look, when the answer is due."/>
  </sbe:message>
  <sbe:message name="Axe" id="249" blockLength="128" description="An axe or an inventory quote for this participant. With no side, it has gone. It goes to every login of the participant.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="participant" id="2" type="Code" description="The participant."/>
    <field name="instrument" id="3" type="Symbol" description="The instrument."/>
    <field name="number" id="4" type="U64" description="The axe's number, which it keeps when it is replaced."/>
    <field name="dealer" id="5" type="Code" description="Who gives it. Null if it is anonymous."/>
    <field name="bid_price" id="6" type="OptionalPrice" description="The bid: the price. Null if the quote has no such side."/>
    <field name="bid_qty" id="7" type="OptionalQty" description="The bid: the open quantity, hidden part included."/>
    <field name="bid_show" id="8" type="OptionalQty" description="The bid: the part to display. Null displays all of it."/>
    <field name="ask_price" id="9" type="OptionalPrice" description="The ask: the price. Null if the quote has no such side."/>
    <field name="ask_qty" id="10" type="OptionalQty" description="The ask: the open quantity, hidden part included."/>
    <field name="ask_show" id="11" type="OptionalQty" description="The ask: the part to display. Null displays all of it."/>
    <field name="min_qty" id="12" type="OptionalQty" description="The least that a click may be for."/>
  </sbe:message>
  <sbe:message name="FillCleared" id="250" blockLength="56" description="The central counterparty has registered one of a participant's trades, which is now firm. It goes to every login of the participant.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="participant" id="2" type="Code" description="The participant."/>
    <field name="instrument" id="3" type="Symbol" description="The instrument."/>
    <field name="trade" id="4" type="U64" description="The trade's number."/>
  </sbe:message>
  <sbe:message name="Service" id="251" blockLength="57" description="Whether a dealer serves a client. Each stream begins with what differs from serving everyone. It goes to every login of the participant.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="participant" id="2" type="Code" description="The participant: the dealer or the client."/>
    <field name="dealer" id="3" type="Code" description="The dealer."/>
    <field name="client" id="4" type="Code" description="The client. Null is every client that the dealer has not named."/>
    <field name="serves" id="5" type="Flag" description="Whether it does."/>
  </sbe:message>
  <sbe:message name="SplitMade" id="252" blockLength="65" description="A trade is shared out among the client's sub-accounts, in place of any earlier split. Both parties are told. It goes to every login of the participant.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="participant" id="2" type="Code" description="The participant."/>
    <field name="instrument" id="3" type="Symbol" description="The instrument."/>
    <field name="trade" id="4" type="U64" description="The trade's number."/>
    <field name="side" id="5" type="Side" description="Whether the participant bought or sold."/>
    <field name="price" id="6" type="Price" description="The trade's price."/>
    <group name="shares" id="100" dimensionType="groupSizeEncoding" blockLength="80" description="The shares. Their quantities and their cash add up to the trade's.">
      <field name="account" id="101" type="Label" description="The client's own name for the sub-account."/>
      <field name="qty" id="102" type="Qty" description="Its quantity."/>
      <field name="cash" id="103" type="OptionalCash" description="Its part of what the buyer pays. Null if the trade cannot be valued yet."/>
    </group>
  </sbe:message>
  <sbe:message name="ValuePollResult" id="253" blockLength="86" description="The arithmetic of a unilateral test by basis point value, in clean prices. Both parties get it. It goes to every login of the participant.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="participant" id="2" type="Code" description="The participant."/>
    <field name="instrument" id="3" type="Symbol" description="The instrument."/>
    <field name="trade" id="4" type="U64" description="The trade's number."/>
    <field name="price" id="5" type="Price" description="The trade's price."/>
    <field name="fair" id="6" type="Price" description="The mean of the values, without the highest and the lowest."/>
    <field name="bpv" id="7" type="Price" description="The bond's basis point value at that price, in ticks of 0.01."/>
    <field name="multiple" id="8" type="U8" description="The multiple of it that applies to the bond's remaining life."/>
    <field name="ticks" id="9" type="U32" description="Their product in whole ticks. A trade at least so far from the fair value is cancelled."/>
    <field name="cancelled" id="10" type="Flag" description="Whether the trade is cancelled."/>
  </sbe:message>
  <sbe:message name="Allocated" id="254" blockLength="28" description="The bonds that a market maker must quote. It goes to every login of the participant.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="participant" id="2" type="Code" description="The market maker."/>
    <field name="from" id="3" type="Date" description="The first day on which they apply."/>
    <group name="instruments" id="100" dimensionType="groupSizeEncoding" blockLength="24" description="The bonds.">
      <field name="value" id="101" type="Symbol" description="One entry. JSON has it bare."/>
    </group>
  </sbe:message>
  <sbe:message name="RoleLimited" id="255" blockLength="25" description="The classes in which a participant has its role. If there are any, it is sent again at the start of each stream. It goes to every login of the participant.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="participant" id="2" type="Code" description="The participant."/>
    <field name="elsewhere" id="3" type="Role" description="Its role in the other classes."/>
    <group name="classes" id="100" dimensionType="groupSizeEncoding" blockLength="16" description="The classes. None means all.">
      <field name="value" id="101" type="Class" description="One entry. JSON has it bare."/>
    </group>
  </sbe:message>
  <sbe:message name="Trade" id="260" blockLength="152" description="An entry in the register of trades. It names both parties, so it stays inside the venue. It stays in the journal.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="trade" id="2" type="U64" description="Its number, counted from 1 in each segment."/>
    <field name="instrument" id="3" type="Symbol" description="The instrument."/>
    <field name="buyer" id="4" type="Code" description="The buyer."/>
    <field name="seller" id="5" type="Code" description="The seller."/>
    <field name="price" id="6" type="Price" description="The price."/>
    <field name="qty" id="7" type="Qty" description="The quantity."/>
    <field name="settlement" id="8" type="Date" description="The day on which it settles; for a repo, starts."/>
    <field name="buyer_id" id="9" type="U64" description="The id of the buyer's quote or order."/>
    <field name="seller_id" id="10" type="U64" description="The id of the seller's quote or order."/>
    <field name="aggressor" id="11" type="Side" description="The side that came to the other's price."/>
    <field name="ccp" id="12" type="Flag" description="Whether it clears through the central counterparty."/>
    <field name="yield_pct" id="13" type="OptionalPercent" description="The yield at that price."/>
    <field name="accrued" id="14" type="OptionalPrice" description="The accrued interest per 100."/>
    <field name="cash" id="15" type="OptionalCash" description="What the buyer pays."/>
    <field name="unvalued" id="16" type="OptionalReason" description="Why one of those three is missing."/>
    <field name="method" id="17" type="Method" description="How the trade was made."/>
    <field name="late" id="18" type="Flag" description="Whether it was registered later after its agreement than the rules allow."/>
    <field name="end" id="19" type="OptionalDate" description="The day on which a repo ends."/>
    <field name="end_cash" id="20" type="OptionalCash" description="What a repo's seller pays back then."/>
    <field name="awaits_ccp" id="21" type="Flag" description="Whether it is firm only once the central counterparty confirms it."/>
    <field name="deferred" id="22" type="Flag" description="Whether its publication is put off."/>
  </sbe:message>
  <sbe:message name="TradeCancelled" id="261" blockLength="89" description="A trade in the register is marked as cancelled. It stays in the journal.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="trade" id="2" type="U64" description="Its number."/>
    <field name="instrument" id="3" type="Symbol" description="The instrument."/>
    <field name="buyer" id="4" type="Code" description="The buyer."/>
    <field name="seller" id="5" type="Code" description="The seller."/>
    <field name="price" id="6" type="Price" description="The price."/>
    <field name="qty" id="7" type="Qty" description="The quantity."/>
    <field name="cause" id="8" type="TradeCause" description="Why."/>
  </sbe:message>
  <sbe:message name="TradeAmended" id="262" blockLength="120" description="A trade in the register has another price. It stays in the journal.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="trade" id="2" type="U64" description="Its number."/>
    <field name="instrument" id="3" type="Symbol" description="The instrument."/>
    <field name="buyer" id="4" type="Code" description="The buyer."/>
    <field name="seller" id="5" type="Code" description="The seller."/>
    <field name="old_price" id="6" type="Price" description="The price before."/>
    <field name="price" id="7" type="Price" description="The price now."/>
    <field name="qty" id="8" type="Qty" description="The quantity."/>
    <field name="yield_pct" id="9" type="OptionalPercent" description="The yield at that price."/>
    <field name="cash" id="10" type="OptionalCash" description="What the buyer pays."/>
    <field name="end_cash" id="11" type="OptionalCash" description="A repo's end cash."/>
  </sbe:message>
  <sbe:message name="Alert" id="263" blockLength="45" description="Something needs the operator. One that still holds is repeated each morning. It stays in the journal.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="kind" id="2" type="AlertKind" description="What it is."/>
    <field name="participant" id="3" type="Code" description="The participant concerned."/>
    <field name="trade" id="4" type="OptionalU64" description="The trade concerned."/>
    <field name="due" id="5" type="OptionalDate" description="The deadline concerned."/>
    <field name="count" id="6" type="OptionalU64" description="The number of participants that may trade."/>
  </sbe:message>
  <sbe:message name="TradeCleared" id="264" blockLength="40" description="A trade in the register no longer waits for the central counterparty. It stays in the journal.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="trade" id="2" type="U64" description="Its number."/>
    <field name="instrument" id="3" type="Symbol" description="The instrument."/>
  </sbe:message>
  <sbe:message name="StreamStarted" id="300" blockLength="12" description="The venue has started, and numbers its messages from 1 again under a new stream name. It goes to the feed.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="stream" id="2" type="U32" description="One more than the stream before. Its name is this number in ten digits."/>
  </sbe:message>
  <sbe:message name="PhaseChanged" id="301" blockLength="25" description="The segment is in this phase. It goes to every login and to the feed.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="phase" id="2" type="Phase" description="The phase."/>
    <field name="until" id="3" type="Timestamp" description="When it is due to end."/>
    <field name="trade_date" id="4" type="Date" description="The trading day; when closed, the next one."/>
    <field name="settlement" id="5" type="Date" description="The day on which that day's trades settle."/>
  </sbe:message>
  <sbe:message name="Listing" id="302" blockLength="307" description="An instrument as it stands. Sent when it is listed, when its limits, its reference price or a contract's dates change, and at the start of each stream. It goes to every login and to the feed.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="instrument" id="2" type="Symbol" description="The instrument."/>
    <field name="class" id="3" type="Class" description="Its class."/>
    <field name="coupon" id="4" type="OptionalPercent" description="The yearly coupon. Null for a floating rate."/>
    <field name="maturity" id="5" type="Date" description="The day it is redeemed; for a contract, the day on which a trade of today ends."/>
    <field name="quoting" id="6" type="Quoting" description="Whether its prices are prices or yields."/>
    <field name="state" id="7" type="InstrumentState" description="Whether it trades."/>
    <field name="reference_price" id="8" type="Price" description="The price that the collar and the static band are around."/>
    <field name="tick" id="9" type="OptionalPrice" description="The step between prices."/>
    <field name="increment" id="10" type="OptionalQty" description="The step between quantities."/>
    <field name="min_quote" id="11" type="OptionalQty" description="The least quantity of each side of a two-sided quote, and the least to display."/>
    <field name="min_single" id="12" type="OptionalQty" description="The least quantity of a one-sided quote."/>
    <field name="min_trade" id="13" type="OptionalQty" description="The least quantity of an order."/>
    <field name="max_qty" id="14" type="OptionalQty" description="The greatest quantity. Anything above a million million counts as that."/>
    <field name="max_value" id="15" type="OptionalQty" description="The greatest quantity times price over 100."/>
    <field name="max_quotes" id="16" type="OptionalU32" description="The most quotes of one participant on the instrument."/>
    <field name="price_collar" id="17" type="OptionalPercent" description="How far a price may be from the reference price."/>
    <field name="static_band" id="18" type="OptionalPercent" description="A trade further than this from the reference price halts the instrument."/>
    <field name="dynamic_band" id="19" type="OptionalPercent" description="A trade further than this from a recent previous trade halts the instrument."/>
    <field name="min_mid" id="20" type="OptionalQty" description="The least quantity of a mid-price trade, where the segment has them."/>
    <field name="mid_max_spread" id="21" type="OptionalPrice" description="The widest spread, in price points, at which there is a mid price."/>
    <field name="mid_min_depth" id="22" type="OptionalQty" description="The least displayed quantity on both best levels for there to be a mid price."/>
    <field name="min_registration" id="23" type="OptionalQty" description="The least quantity of a registered trade, where the segment has them."/>
    <field name="pre_trade_lis" id="24" type="OptionalQty" description="The pre-trade Large in Scale threshold."/>
    <field name="pre_trade_ssti" id="25" type="OptionalQty" description="The pre-trade Size Specific to the Instrument. Above it only an average of quotes is published."/>
    <field name="post_trade_lis" id="26" type="OptionalQty" description="The post-trade Large in Scale threshold. From it on, a trade's publication may be deferred."/>
    <field name="post_trade_ssti" id="27" type="OptionalQty" description="The post-trade Size Specific to the Instrument. From it on, a trade's publication may be deferred."/>
    <field name="currency" id="28" type="Currency" description="The currency of its quantities and cash."/>
    <field name="liquid" id="29" type="Flag" description="Whether it has a liquid market."/>
    <field name="grey" id="30" type="Flag" description="Whether it is not issued yet."/>
    <field name="issue_date" id="31" type="OptionalDate" description="While it is grey: the earliest day on which it settles."/>
    <field name="ccp" id="32" type="Flag" description="Whether the central counterparty clears it."/>
    <field name="isin" id="33" type="Symbol" description="A special's bond."/>
    <field name="basket" id="34" type="Symbol" description="A general collateral contract's basket."/>
    <field name="term" id="35" type="Term" description="A contract's term."/>
    <field name="form" id="36" type="OptionalRepoForm" description="A contract's form. Null for a bond."/>
    <field name="start" id="37" type="OptionalDate" description="The day on which a trade of today in the contract starts."/>
    <field name="cut_off" id="38" type="OptionalTimestamp" description="When the contract stops trading today. Null is the close."/>
    <field name="dirty_price" id="39" type="OptionalPrice" description="What a special's buyer pays for 100 of nominal, to nine decimals."/>
    <field name="unavailable" id="40" type="OptionalReason" description="Why the contract is unavailable."/>
  </sbe:message>
  <sbe:message name="Halted" id="303" blockLength="65" description="A trade tripped the instrument's circuit breaker. The trade stands and the book is cancelled. It goes to every login and to the feed.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="instrument" id="2" type="Symbol" description="The instrument."/>
    <field name="band" id="3" type="Band" description="The band that was broken."/>
    <field name="price" id="4" type="OptionalPrice" description="The price of the trade. Null if it may not be public yet."/>
    <field name="from_price" id="5" type="OptionalPrice" description="The reference price or previous trade price that the band is around. Null if it may not be public yet."/>
    <field name="width" id="6" type="Percent" description="The width of the band."/>
    <field name="expected_until" id="7" type="Timestamp" description="When trading is expected to resume."/>
  </sbe:message>
  <sbe:message name="Suspended" id="304" blockLength="41" description="The operator suspended the instrument. It goes to every login and to the feed.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="instrument" id="2" type="Symbol" description="The instrument."/>
    <field name="scope" id="3" type="Scope" description="What the suspension covers."/>
    <field name="expected_until" id="4" type="OptionalTimestamp" description="When it is expected to end. Null is until further notice."/>
  </sbe:message>
  <sbe:message name="Resumed" id="305" blockLength="40" description="The instrument trades again. It goes to every login and to the feed.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="instrument" id="2" type="Symbol" description="The instrument."/>
    <field name="reference_price" id="3" type="Price" description="Its reference price."/>
  </sbe:message>
  <sbe:message name="Levels" id="306" blockLength="32" description="The five best levels of a book, whole, after a command touched any of them. It goes to the feed.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="instrument" id="2" type="Symbol" description="The instrument."/>
    <group name="bids" id="100" dimensionType="groupSizeEncoding" blockLength="16" description="The bids, best first.">
      <field name="price" id="101" type="Price" description="The price."/>
      <field name="qty" id="102" type="Qty" description="The sum of the displayed quantities at that price."/>
    </group>
    <group name="asks" id="200" dimensionType="groupSizeEncoding" blockLength="16" description="The asks, best first.">
      <field name="price" id="201" type="Price" description="The price."/>
      <field name="qty" id="202" type="Qty" description="The sum of the displayed quantities at that price."/>
    </group>
  </sbe:message>
  <sbe:message name="TradePublished" id="307" blockLength="71" description="A trade is made public in full, at once or when its deferral ends. It goes to the feed.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="instrument" id="2" type="Symbol" description="The instrument."/>
    <field name="trade" id="3" type="U64" description="The trade's number."/>
    <field name="price" id="4" type="Price" description="The price."/>
    <field name="qty" id="5" type="Qty" description="The quantity."/>
    <field name="traded_at" id="6" type="Timestamp" description="When it traded."/>
    <field name="method" id="7" type="Method" description="How it was made."/>
    <field name="lrgs" id="8" type="Flag" description="Deferred, as it is large in scale."/>
    <field name="ilqd" id="9" type="Flag" description="Deferred, as the bond has no liquid market."/>
    <field name="size" id="10" type="Flag" description="Deferred, as it reaches the size specific to the instrument."/>
    <field name="tpac" id="11" type="Flag" description="Part of a package."/>
    <field name="supplement" id="12" type="OptionalSupplement" description="The step of a supplementary deferral."/>
    <field name="ccp" id="13" type="Flag" description="Whether it clears through the central counterparty."/>
  </sbe:message>
  <sbe:message name="Statistics" id="308" blockLength="136" description="The published trades of an instrument, summed up. Sent after they change, and at the start of each stream. It goes to the feed.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="instrument" id="2" type="Symbol" description="The instrument."/>
    <field name="last_price" id="3" type="Price" description="The price of the last trade, on whatever day."/>
    <field name="last_qty" id="4" type="Qty" description="Its quantity; 0 if every trade has been cancelled."/>
    <field name="last_at" id="5" type="Timestamp" description="When it traded."/>
    <field name="today_trades" id="6" type="OptionalU64" description="The current or latest trading day: the number of trades. Null if there were none."/>
    <field name="today_min" id="7" type="OptionalPrice" description="The current or latest trading day: the lowest price; in yield, the lowest yield."/>
    <field name="today_max" id="8" type="OptionalPrice" description="The current or latest trading day: the highest price; in yield, the highest yield."/>
    <field name="today_average" id="9" type="OptionalPrice" description="The current or latest trading day: the mean price weighted by quantity, rounded half up to nine decimals."/>
    <field name="today_volume" id="10" type="OptionalQty" description="The current or latest trading day: the sum of the quantities."/>
    <field name="previous_trades" id="11" type="OptionalU64" description="The trading day before that: the number of trades. Null if there were none."/>
    <field name="previous_min" id="12" type="OptionalPrice" description="The trading day before that: the lowest price; in yield, the lowest yield."/>
    <field name="previous_max" id="13" type="OptionalPrice" description="The trading day before that: the highest price; in yield, the highest yield."/>
    <field name="previous_average" id="14" type="OptionalPrice" description="The trading day before that: the mean price weighted by quantity, rounded half up to nine decimals."/>
    <field name="previous_volume" id="15" type="OptionalQty" description="The trading day before that: the sum of the quantities."/>
  </sbe:message>
  <sbe:message name="TradeCorrected" id="309" blockLength="74" description="A published trade is cancelled, or has another price. New statistics follow. It goes to the feed.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="instrument" id="2" type="Symbol" description="The instrument."/>
    <field name="trade" id="3" type="U64" description="The trade's number."/>
    <field name="cancelled" id="4" type="Flag" description="Whether it is cancelled."/>
    <field name="price" id="5" type="Price" description="Its price now."/>
    <field name="qty" id="6" type="Qty" description="Its quantity."/>
    <field name="traded_at" id="7" type="Timestamp" description="When it traded."/>
    <field name="method" id="8" type="Method" description="How it was made."/>
    <field name="old_price" id="9" type="OptionalPrice" description="Its price before an amendment."/>
  </sbe:message>
  <sbe:message name="MidPrice" id="310" blockLength="40" description="The mid price that another segment supplies has changed. It goes to the feed.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="instrument" id="2" type="Symbol" description="The instrument."/>
    <field name="price" id="3" type="OptionalPrice" description="The mid price. Null if there is none."/>
  </sbe:message>
  <sbe:message name="HoursChanged" id="311" blockLength="36" description="The operator has postponed a day's open or extended its hours. Sent again at the start of each stream, until that day has closed. It goes to every login and to the feed.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="trade_date" id="2" type="Date" description="The trading day."/>
    <field name="preliminary" id="3" type="Timestamp" description="When its preliminary phase begins."/>
    <field name="open" id="4" type="Timestamp" description="When it opens."/>
    <field name="close" id="5" type="Timestamp" description="When it closes."/>
  </sbe:message>
  <sbe:message name="Names" id="312" blockLength="33" description="The named quotes among a book's five best levels. It follows levels, which ends the names before it. It goes to the feed.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="instrument" id="2" type="Symbol" description="The instrument."/>
    <field name="part" id="3" type="U8" description="Counted from 0. Each part carries the list on."/>
    <group name="names" id="100" dimensionType="groupSizeEncoding" blockLength="34" description="Up to 10 of the first 50 bids and then the first 50 asks, in order of priority.">
      <field name="participant" id="101" type="Code" description="Its owner."/>
      <field name="side" id="102" type="Side" description="The bid or the ask."/>
      <field name="price" id="103" type="Price" description="The rate."/>
      <field name="qty" id="104" type="Qty" description="The displayed quantity."/>
      <field name="ccp_only" id="105" type="Flag" description="Whether it is only for those who clear through the central counterparty."/>
    </group>
  </sbe:message>
  <sbe:message name="Executable" id="313" blockLength="59" description="Pre-trade publication of a quote or an order that has become executable. It names nobody. It goes to the feed.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="instrument" id="2" type="Symbol" description="The instrument."/>
    <field name="side" id="3" type="Side" description="Whether its owner would buy or sell."/>
    <field name="price" id="4" type="Price" description="The price, in the instrument's own quoting."/>
    <field name="qty" id="5" type="OptionalQty" description="The quantity. Null for an average."/>
    <field name="averaged" id="6" type="OptionalU8" description="For an average: the number of quotes in it."/>
    <field name="order" id="7" type="Flag" description="Whether it is a client's order, and not a dealer's quote."/>
    <field name="live_until" id="8" type="Timestamp" description="When it lapses, at the latest; for an average, the first of its quotes."/>
  </sbe:message>
  <sbe:message name="PricePublished" id="314" blockLength="71" description="A deferred trade is made public without its quantity, or such a trade is corrected. It goes to the feed.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="instrument" id="2" type="Symbol" description="The instrument."/>
    <field name="trade" id="3" type="U64" description="The trade's number."/>
    <field name="price" id="4" type="Price" description="The price."/>
    <field name="traded_at" id="5" type="Timestamp" description="When it traded."/>
    <field name="method" id="6" type="Method" description="How it was made."/>
    <field name="lrgs" id="7" type="Flag" description="Deferred, as it is large in scale."/>
    <field name="ilqd" id="8" type="Flag" description="Deferred, as the bond has no liquid market."/>
    <field name="size" id="9" type="Flag" description="Deferred, as it reaches the size specific to the instrument."/>
    <field name="tpac" id="10" type="Flag" description="Part of a package."/>
    <field name="supplement" id="11" type="OptionalSupplement" description="The step of a supplementary deferral."/>
    <field name="cancelled" id="12" type="Flag" description="Whether it is cancelled."/>
    <field name="old_price" id="13" type="OptionalPrice" description="Its price before an amendment."/>
  </sbe:message>
  <sbe:message name="AggregatePublished" id="315" blockLength="65" description="Deferred trades of one day or week, summed up. It goes to the feed.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="instrument" id="2" type="Symbol" description="The instrument."/>
    <field name="first_day" id="3" type="Date" description="The trading day of the first of them."/>
    <field name="last_day" id="4" type="Date" description="That of the last."/>
    <field name="trades" id="5" type="U64" description="Their number."/>
    <field name="price" id="6" type="Price" description="Their mean price, weighted by quantity."/>
    <field name="qty" id="7" type="Qty" description="The sum of their quantities."/>
    <field name="supplement" id="8" type="Supplement" description="What will follow, or has gone before."/>
  </sbe:message>
  <sbe:message name="PublicationChanged" id="316" blockLength="33" description="The publication of an instrument's quotes and trades is suspended, or resumed. While it is suspended, this is sent again at the start of each stream. It goes to every login and to the feed.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="instrument" id="2" type="Symbol" description="The instrument."/>
    <field name="suspended" id="3" type="Flag" description="Whether it is suspended."/>
  </sbe:message>
  <sbe:message name="IncidentDeclared" id="320" blockLength="288" description="The operator has declared a Major Market Incident. It goes to every login.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="from" id="2" type="Timestamp" description="Its first instant."/>
    <field name="until" id="3" type="Timestamp" description="Its last instant."/>
    <field name="in_period" id="4" type="U64" description="The standing trades of that period."/>
    <field name="excepted" id="5" type="U64" description="Those of them that stand even so."/>
    <field name="added" id="6" type="U64" description="The trades from outside it that are cancelled too."/>
    <field name="note" id="7" type="Note" description="What happened."/>
  </sbe:message>
  <sbe:message name="Notice" id="321" blockLength="9" description="A notice for all participants. It goes to every login.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="public" id="2" type="Flag" description="Whether the console shows it to the public too."/>
    <group name="text" id="100" dimensionType="groupSizeEncoding" blockLength="1" description="The notice.">
      <field name="byte" id="101" type="U8" description="One byte of UTF-8 text. JSON has the whole as a string."/>
    </group>
  </sbe:message>
  <sbe:message name="MemberNews" id="322" blockLength="27" description="A participant is admitted on application, suspended, reinstated or excluded, has resigned, or has another role. It goes to every login.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="participant" id="2" type="Code" description="The participant."/>
    <field name="role" id="3" type="Role" description="Its role."/>
    <field name="standing" id="4" type="Standing" description="Its standing."/>
    <field name="suspended" id="5" type="Flag" description="Whether it is suspended."/>
  </sbe:message>
  <sbe:message name="LimitsNotice" id="323" blockLength="440" description="Limits will change on a later day. It goes to every login.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="effective" id="2" type="Date" description="The first trading day on which they apply."/>
    <field name="instrument" id="3" type="Symbol" description="Only for this instrument."/>
    <field name="class" id="4" type="Class" description="Only for this class."/>
    <field name="tick" id="5" type="OptionalPrice" description="The step between prices."/>
    <field name="increment" id="6" type="OptionalQty" description="The step between quantities."/>
    <field name="min_quote" id="7" type="OptionalQty" description="The least quantity of each side of a two-sided quote, and the least to display."/>
    <field name="min_single" id="8" type="OptionalQty" description="The least quantity of a one-sided quote."/>
    <field name="min_trade" id="9" type="OptionalQty" description="The least quantity of an order."/>
    <field name="max_qty" id="10" type="OptionalQty" description="The greatest quantity. Anything above a million million counts as that."/>
    <field name="max_value" id="11" type="OptionalQty" description="The greatest quantity times price over 100."/>
    <field name="max_quotes" id="12" type="OptionalU32" description="The most quotes of one participant on the instrument."/>
    <field name="price_collar" id="13" type="OptionalPercent" description="How far a price may be from the reference price."/>
    <field name="static_band" id="14" type="OptionalPercent" description="A trade further than this from the reference price halts the instrument."/>
    <field name="dynamic_band" id="15" type="OptionalPercent" description="A trade further than this from a recent previous trade halts the instrument."/>
    <field name="min_mid" id="16" type="OptionalQty" description="The least quantity of a mid-price trade, where the segment has them."/>
    <field name="mid_max_spread" id="17" type="OptionalPrice" description="The widest spread, in price points, at which there is a mid price."/>
    <field name="mid_min_depth" id="18" type="OptionalQty" description="The least displayed quantity on both best levels for there to be a mid price."/>
    <field name="min_registration" id="19" type="OptionalQty" description="The least quantity of a registered trade, where the segment has them."/>
    <field name="pre_trade_lis" id="20" type="OptionalQty" description="The pre-trade Large in Scale threshold."/>
    <field name="pre_trade_ssti" id="21" type="OptionalQty" description="The pre-trade Size Specific to the Instrument. Above it only an average of quotes is published."/>
    <field name="post_trade_lis" id="22" type="OptionalQty" description="The post-trade Large in Scale threshold. From it on, a trade's publication may be deferred."/>
    <field name="post_trade_ssti" id="23" type="OptionalQty" description="The post-trade Size Specific to the Instrument. From it on, a trade's publication may be deferred."/>
    <field name="note" id="24" type="Note" description="Why."/>
  </sbe:message>
  <sbe:message name="MakersExempted" id="324" blockLength="288" description="Every market maker is free of its commitments, for exceptional circumstances. It goes to every login and to the feed.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="instrument" id="2" type="Symbol" description="Only on this bond."/>
    <field name="from" id="3" type="Timestamp" description="The first instant."/>
    <field name="until" id="4" type="OptionalTimestamp" description="When the commitments apply again. Null is until further notice."/>
    <field name="note" id="5" type="Note" description="Why."/>
  </sbe:message>
  <sbe:message name="MemberLevels" id="325" blockLength="32" description="What levels would say, while the instrument's publication is suspended. It goes to every login.">
    <field name="at" id="1" type="Timestamp" description="When it happened, on the market's clock."/>
    <field name="instrument" id="2" type="Symbol" description="The instrument."/>
    <group name="bids" id="100" dimensionType="groupSizeEncoding" blockLength="16" description="The bids, best first.">
      <field name="price" id="101" type="Price" description="The price."/>
      <field name="qty" id="102" type="Qty" description="The sum of the displayed quantities at that price."/>
    </group>
    <group name="asks" id="200" dimensionType="groupSizeEncoding" blockLength="16" description="The asks, best first.">
      <field name="price" id="201" type="Price" description="The price."/>
      <field name="qty" id="202" type="Qty" description="The sum of the displayed quantities at that price."/>
    </group>
  </sbe:message>
  <sbe:message name="SavedStream" id="900" blockLength="8" description="In a snapshot: where a stream begins. There is one for each, in order. It stays in the journal.">
    <field name="first_record" id="1" type="U64" description="The sequence number of its restart."/>
  </sbe:message>
  <sbe:message name="SavedSegment" id="901" blockLength="73" description="In a snapshot: the segment's clock and counters. It stays in the journal.">
    <field name="now" id="1" type="Timestamp" description="The time of the last command."/>
    <field name="phase" id="2" type="Phase" description="The phase."/>
    <field name="until" id="3" type="Timestamp" description="When it ends."/>
    <field name="trade_date" id="4" type="Date" description="The trading day."/>
    <field name="settlement" id="5" type="Date" description="The day on which its trades settle."/>
    <field name="stream" id="6" type="U32" description="The number of the present stream."/>
    <field name="trades" id="7" type="U64" description="The number of the last trade."/>
    <field name="registrations" id="8" type="U64" description="The number of the last registration."/>
    <field name="closed_date" id="9" type="OptionalDate" description="The last trading day that has closed."/>
    <field name="closed_at" id="10" type="OptionalTimestamp" description="When it closed."/>
    <field name="matches" id="11" type="U64" description="The number of the last pending match."/>
    <field name="indications" id="12" type="U64" description="The number of the last indication."/>
  </sbe:message>
  <sbe:message name="SavedLogin" id="903" blockLength="30" description="In a snapshot: a login. It stays in the journal.">
    <field name="login" id="1" type="User" description="Its user name."/>
    <field name="participant" id="2" type="Code" description="The participant that it acts for."/>
    <field name="last_request" id="3" type="U64" description="The number of its last applied request."/>
  </sbe:message>
  <sbe:message name="SavedInstrument" id="904" blockLength="73" description="In a snapshot: what has become of an instrument since its listing. It stays in the journal.">
    <field name="instrument" id="1" type="Symbol" description="The instrument."/>
    <field name="state" id="2" type="InstrumentState" description="Whether it trades, apart from its class and its segment."/>
    <field name="last_price" id="3" type="OptionalPrice" description="The price of the last book trade."/>
    <field name="last_at" id="4" type="Timestamp" description="Its time."/>
    <field name="next_reference" id="5" type="OptionalPrice" description="The next trading day's reference price."/>
    <field name="base_reference" id="6" type="Price" description="The reference price that would hold had there been no trade since traded_from."/>
    <field name="traded_from" id="7" type="U64" description="The number of the last trade before that price was set."/>
    <field name="supplied_mid" id="8" type="OptionalPrice" description="The mid price that another segment has supplied."/>
  </sbe:message>
  <sbe:message name="SavedTally" id="905" blockLength="176" description="In a snapshot: the sums over an instrument's published trades. It stays in the journal.">
    <field name="instrument" id="1" type="Symbol" description="The instrument."/>
    <field name="last_price" id="2" type="OptionalPrice" description="The price of the last trade."/>
    <field name="last_qty" id="3" type="Qty" description="Its quantity."/>
    <field name="last_at" id="4" type="Timestamp" description="Its time."/>
    <field name="date" id="5" type="Date" description="The trading day of today."/>
    <field name="today_trades" id="6" type="OptionalU64" description="That day: the number of trades. Null if there were none."/>
    <field name="today_min" id="7" type="OptionalPrice" description="That day: the lowest price; in yield, the lowest yield."/>
    <field name="today_max" id="8" type="OptionalPrice" description="That day: the highest price; in yield, the highest yield."/>
    <field name="today_average" id="9" type="OptionalPrice" description="That day: the mean price weighted by quantity, rounded half up to nine decimals."/>
    <field name="today_volume" id="10" type="OptionalQty" description="That day: the sum of the quantities."/>
    <field name="previous_trades" id="11" type="OptionalU64" description="The trading day before: the number of trades. Null if there were none."/>
    <field name="previous_min" id="12" type="OptionalPrice" description="The trading day before: the lowest price; in yield, the lowest yield."/>
    <field name="previous_max" id="13" type="OptionalPrice" description="The trading day before: the highest price; in yield, the highest yield."/>
    <field name="previous_average" id="14" type="OptionalPrice" description="The trading day before: the mean price weighted by quantity, rounded half up to nine decimals."/>
    <field name="previous_volume" id="15" type="OptionalQty" description="The trading day before: the sum of the quantities."/>
    <field name="turnover_low" id="16" type="U64" description="The low half of the day's sum of price, in billionths, times quantity: a signed number of 128 bits."/>
    <field name="turnover_high" id="17" type="U64" description="Its high half."/>
    <field name="previous_date" id="18" type="Date" description="The trading day of previous."/>
    <field name="retired_price" id="19" type="OptionalPrice" description="The price of the last standing trade that has left the register."/>
    <field name="retired_qty" id="20" type="Qty" description="Its quantity."/>
    <field name="retired_at" id="21" type="Timestamp" description="Its time."/>
  </sbe:message>
  <sbe:message name="RestingSide" id="906" blockLength="98" description="In a snapshot: one side of a resting quote. Those of a book come in the order in which they took their places. It stays in the journal.">
    <field name="instrument" id="1" type="Symbol" description="The instrument."/>
    <field name="participant" id="2" type="Code" description="The quote's owner."/>
    <field name="login" id="3" type="User" description="The login that sent it last."/>
    <field name="id" id="4" type="U64" description="The quote's id."/>
    <field name="side" id="5" type="Side" description="The bid or the ask."/>
    <field name="price" id="6" type="Price" description="The price."/>
    <field name="qty" id="7" type="Qty" description="The open quantity, hidden part included."/>
    <field name="displayed" id="8" type="Qty" description="The part that is displayed."/>
    <field name="show" id="9" type="Qty" description="The most to display."/>
    <field name="ccp_only" id="10" type="Flag" description="Whether it is CCP-only."/>
    <field name="named" id="11" type="Flag" description="Whether it shows its owner's name."/>
    <field name="hidden" id="12" type="Flag" description="Whether it is out of the book, too small to trade, while a match on it is pending."/>
    <field name="place" id="13" type="OptionalU64" description="In a book with pending matches: its place in time, on the same scale as theirs."/>
  </sbe:message>
  <sbe:message name="SavedRestoring" id="907" blockLength="0" description="In a snapshot: the last command was a restore, so more may follow. It stays in the journal.">
  </sbe:message>
  <sbe:message name="StoredOrder" id="908" blockLength="79" description="In a snapshot: a stored mid-price order. Those of an instrument come oldest first. It stays in the journal.">
    <field name="instrument" id="1" type="Symbol" description="The instrument."/>
    <field name="participant" id="2" type="Code" description="Its owner."/>
    <field name="login" id="3" type="User" description="The login that sent it."/>
    <field name="id" id="4" type="U64" description="Its id."/>
    <field name="side" id="5" type="Side" description="Buy or sell."/>
    <field name="price" id="6" type="Price" description="Its limit."/>
    <field name="qty" id="7" type="Qty" description="The open quantity."/>
    <field name="min_fill" id="8" type="Qty" description="Its own least fill; 0 for none."/>
  </sbe:message>
  <sbe:message name="SavedTrade" id="909" blockLength="147" description="In a snapshot: a trade that can still change. They come in order. It stays in the journal.">
    <field name="trade" id="1" type="U64" description="Its number."/>
    <field name="instrument" id="2" type="Symbol" description="The instrument."/>
    <field name="buyer" id="3" type="Code" description="The buyer."/>
    <field name="seller" id="4" type="Code" description="The seller."/>
    <field name="buyer_id" id="5" type="U64" description="The buyer's id."/>
    <field name="seller_id" id="6" type="U64" description="The seller's id."/>
    <field name="price" id="7" type="Price" description="The price."/>
    <field name="qty" id="8" type="Qty" description="The quantity."/>
    <field name="traded_at" id="9" type="Timestamp" description="When it traded."/>
    <field name="trade_date" id="10" type="Date" description="Its trading day."/>
    <field name="settlement" id="11" type="Date" description="The day on which it settles."/>
    <field name="method" id="12" type="Method" description="How it was made."/>
    <field name="ccp" id="13" type="Flag" description="Whether it clears through the central counterparty."/>
    <field name="cancelled" id="14" type="Flag" description="Whether it is cancelled."/>
    <field name="end" id="15" type="OptionalDate" description="The day on which a repo ends."/>
    <field name="start_cash" id="16" type="OptionalCash" description="A repo's start cash."/>
    <field name="coupons" id="17" type="OptionalCash" description="The coupons that come off its end cash."/>
    <field name="coupon_days" id="18" type="U64" description="The sum of each of those, in cents, times its days to the end."/>
    <field name="awaits_ccp" id="19" type="Flag" description="Whether it waits for the central counterparty."/>
    <field name="bespoke" id="20" type="Flag" description="Whether its dates are not its contract's own."/>
    <field name="completed" id="21" type="Flag" description="Whether a smaller trade has completed it."/>
    <field name="withheld" id="22" type="Flag" description="Whether it is deferred, and not yet published in full."/>
  </sbe:message>
  <sbe:message name="SavedDispute" id="910" blockLength="38" description="In a snapshot: a dispute. It stays in the journal.">
    <field name="trade" id="1" type="U64" description="The trade's number."/>
    <field name="asked_by" id="2" type="Side" description="The side of the party that asked."/>
    <field name="price" id="3" type="OptionalPrice" description="The price that it asks for. Null for a cancellation."/>
    <field name="in_time" id="4" type="OptionalSide" description="The side of a party that asked for a cancellation in time for the unilateral test."/>
    <field name="decide_by" id="5" type="Timestamp" description="When a decision is due."/>
    <field name="price_agreed" id="6" type="Flag" description="Whether both want that price."/>
    <field name="disclosed" id="7" type="Flag" description="Whether the parties know each other's names."/>
    <field name="tested" id="8" type="Flag" description="Whether the trade has passed the unilateral test."/>
    <field name="open" id="9" type="Flag" description="Whether the request still waits for a decision."/>
    <field name="reply_by" id="10" type="OptionalTimestamp" description="When the other party's reply is due, until it gives one."/>
  </sbe:message>
  <sbe:message name="SavedRegistration" id="911" blockLength="123" description="In a snapshot: an open registration. It stays in the journal.">
    <field name="registration" id="1" type="U64" description="Its number."/>
    <field name="instrument" id="2" type="Symbol" description="The instrument."/>
    <field name="buyer" id="3" type="Code" description="The buyer."/>
    <field name="seller" id="4" type="Code" description="The seller."/>
    <field name="buyer_id" id="5" type="U64" description="The buyer's id."/>
    <field name="seller_id" id="6" type="U64" description="The seller's id."/>
    <field name="price" id="7" type="Price" description="The price."/>
    <field name="qty" id="8" type="Qty" description="The quantity."/>
    <field name="proposer" id="9" type="Side" description="The side that proposed it."/>
    <field name="turn" id="10" type="Side" description="The side that has to answer."/>
    <field name="agreed_at" id="11" type="OptionalTimestamp" description="When the two agreed. Null from best."/>
    <field name="expires" id="12" type="Timestamp" description="When it lapses."/>
    <field name="named" id="13" type="Flag" description="Whether the parties know each other."/>
    <field name="start" id="14" type="OptionalDate" description="The day on which a repo would start."/>
    <field name="end" id="15" type="OptionalDate" description="The day on which it would end."/>
  </sbe:message>
  <sbe:message name="SavedHours" id="912" blockLength="36" description="In a snapshot: the hours that the operator has given one trading day. It stays in the journal.">
    <field name="date" id="1" type="Date" description="The day."/>
    <field name="pre_market" id="2" type="Timestamp" description="When its pre-market begins."/>
    <field name="preliminary" id="3" type="Timestamp" description="When its preliminary phase begins."/>
    <field name="open" id="4" type="Timestamp" description="When it opens."/>
    <field name="close" id="5" type="Timestamp" description="When it closes."/>
  </sbe:message>
  <sbe:message name="SavedMatch" id="913" blockLength="125" description="In a snapshot: a pending match. It stays in the journal.">
    <field name="number" id="1" type="U64" description="Its number."/>
    <field name="instrument" id="2" type="Symbol" description="The contract."/>
    <field name="taker" id="3" type="Code" description="The order's owner."/>
    <field name="order_id" id="4" type="U64" description="The order's id."/>
    <field name="side" id="5" type="Side" description="The order's side."/>
    <field name="maker" id="6" type="Code" description="The quote's owner."/>
    <field name="quote_id" id="7" type="U64" description="The quote's id."/>
    <field name="price" id="8" type="Price" description="The rate."/>
    <field name="qty" id="9" type="Qty" description="The quantity."/>
    <field name="trade_date" id="10" type="Date" description="Its trading day."/>
    <field name="start" id="11" type="Date" description="The day on which it would start."/>
    <field name="end" id="12" type="Date" description="The day on which it would end."/>
    <field name="expires" id="13" type="OptionalTimestamp" description="When silence accepts it. Null after a restart, until the clock has moved."/>
    <field name="place" id="14" type="OptionalU64" description="The place to which a refusal returns the quote. Null if that has been replaced or cancelled."/>
  </sbe:message>
  <sbe:message name="SavedAllocation" id="914" blockLength="26" description="In a snapshot: a general collateral trade without securities. It stays in the journal.">
    <field name="trade" id="1" type="U64" description="The trade's number."/>
    <field name="due" id="2" type="Timestamp" description="The deadline."/>
    <field name="cut_off" id="3" type="OptionalTimestamp" description="After this no allocation is taken. Null is the close."/>
    <field name="breached" id="4" type="Flag" description="Whether the deadline has been missed."/>
    <field name="disclosed" id="5" type="Flag" description="Whether the parties know each other's names."/>
  </sbe:message>
  <sbe:message name="SavedRfq" id="915" blockLength="63" description="In a snapshot: an open request for quote. They come oldest first, each with its dealers behind it. It stays in the journal.">
    <field name="requester" id="1" type="Code" description="The requester."/>
    <field name="id" id="2" type="U64" description="Its id."/>
    <field name="kind" id="3" type="RfqKind" description="What it is made of."/>
    <field name="expires" id="4" type="Timestamp" description="When it lapses."/>
    <field name="trader" id="5" type="U32" description="Short code of the trader who executes; 0 for none."/>
    <field name="decision_maker" id="6" type="U32" description="Short code of whoever made the investment decision; 0 for none."/>
    <field name="algorithm" id="7" type="U32" description="Short code of the algorithm; 0 for none."/>
    <field name="client" id="8" type="U32" description="Short code of the client; 0 for none."/>
    <field name="capacity" id="9" type="Capacity" description="The trading capacity."/>
    <field name="market_making" id="10" type="Flag" description="Whether the request is part of a market-making strategy."/>
    <field name="in_yield" id="11" type="Flag" description="Whether its quotes are yields."/>
    <field name="completes" id="12" type="OptionalU64" description="The trade that it completes."/>
    <field name="collecting" id="13" type="Flag" description="Whether its quotes are still indicative."/>
    <field name="auto" id="14" type="Flag" description="Whether the venue accepts the best quote."/>
    <field name="extensions" id="15" type="U8" description="How often it has been extended."/>
    <group name="legs" id="100" dimensionType="groupSizeEncoding" blockLength="50" description="The legs.">
      <field name="instrument" id="101" type="Symbol" description="The instrument."/>
      <field name="side" id="102" type="Side" description="Whether the requester buys or sells."/>
      <field name="qty" id="103" type="Qty" description="The quantity."/>
      <field name="start" id="104" type="OptionalDate" description="The day on which it settles, or a repo starts. In a request, null is the instrument's own."/>
      <field name="end" id="105" type="OptionalDate" description="The day on which a repo ends. In a request, null is the contract's term from start."/>
      <field name="traded" id="106" type="Flag" description="Whether it has traded."/>
      <field name="limit" id="107" type="OptionalPrice" description="The worst price for an automatic acceptance."/>
    </group>
  </sbe:message>
  <sbe:message name="SavedRfqDealer" id="916" blockLength="62" description="In a snapshot: a dealer that has been asked, and has not declined. It stays in the journal.">
    <field name="requester" id="1" type="Code" description="The requester."/>
    <field name="id" id="2" type="U64" description="The request's id."/>
    <field name="dealer" id="3" type="Code" description="The dealer."/>
    <field name="login" id="4" type="User" description="The login that sent its quote."/>
    <field name="live_until" id="5" type="Timestamp" description="When its quote lapses."/>
    <field name="look_until" id="6" type="OptionalTimestamp" description="When its answer to a last look is due."/>
    <group name="prices" id="100" dimensionType="groupSizeEncoding" blockLength="8" description="Its prices, if it has quoted.">
      <field name="value" id="101" type="OptionalPrice" description="One entry. JSON has it bare."/>
    </group>
    <group name="look_legs" id="200" dimensionType="groupSizeEncoding" blockLength="1" description="The legs of that last look.">
      <field name="value" id="201" type="U8" description="One entry. JSON has it bare."/>
    </group>
  </sbe:message>
  <sbe:message name="SavedIndication" id="917" blockLength="119" description="In a snapshot: an indicative quote or an axe. It stays in the journal.">
    <field name="number" id="1" type="U64" description="Its number."/>
    <field name="instrument" id="2" type="Symbol" description="The instrument."/>
    <field name="participant" id="3" type="Code" description="Its owner."/>
    <field name="login" id="4" type="User" description="The login that sent it last."/>
    <field name="id" id="5" type="U64" description="Its id."/>
    <field name="bid_price" id="6" type="OptionalPrice" description="The bid: the price. Null if the quote has no such side."/>
    <field name="bid_qty" id="7" type="OptionalQty" description="The bid: the open quantity, hidden part included."/>
    <field name="bid_show" id="8" type="OptionalQty" description="The bid: the part to display. Null displays all of it."/>
    <field name="ask_price" id="9" type="OptionalPrice" description="The ask: the price. Null if the quote has no such side."/>
    <field name="ask_qty" id="10" type="OptionalQty" description="The ask: the open quantity, hidden part included."/>
    <field name="ask_show" id="11" type="OptionalQty" description="The ask: the part to display. Null displays all of it."/>
    <field name="named" id="12" type="Flag" description="Whether it shows its owner's name."/>
    <field name="min_qty" id="13" type="OptionalQty" description="The least that a click may be for."/>
    <group name="to" id="100" dimensionType="groupSizeEncoding" blockLength="16" description="The only requesters that see it.">
      <field name="value" id="101" type="Code" description="One entry. JSON has it bare."/>
    </group>
  </sbe:message>
  <sbe:message name="WithheldTrade" id="918" blockLength="99" description="In a snapshot: a trade of which something has yet to be published. It stays in the journal.">
    <field name="trade" id="1" type="U64" description="Its number."/>
    <field name="instrument" id="2" type="Symbol" description="The instrument."/>
    <field name="price" id="3" type="Price" description="The price."/>
    <field name="qty" id="4" type="Qty" description="The quantity."/>
    <field name="traded_at" id="5" type="Timestamp" description="When it traded."/>
    <field name="trade_date" id="6" type="Date" description="Its trading day."/>
    <field name="method" id="7" type="Method" description="How it was made."/>
    <field name="ccp" id="8" type="Flag" description="Whether it clears through the central counterparty."/>
    <field name="lrgs" id="9" type="Flag" description="Deferred, as it is large in scale."/>
    <field name="ilqd" id="10" type="Flag" description="Deferred, as the bond has no liquid market."/>
    <field name="size" id="11" type="Flag" description="Deferred, as it reaches the size specific to the instrument."/>
    <field name="tpac" id="12" type="Flag" description="Part of a package."/>
    <field name="supplement" id="13" type="OptionalSupplement" description="The step of a supplementary deferral."/>
    <field name="price_at" id="14" type="OptionalTimestamp" description="When its price is due alone."/>
    <field name="aggregate_at" id="15" type="OptionalTimestamp" description="When it is due in an aggregate."/>
    <field name="full_at" id="16" type="OptionalTimestamp" description="When its full details are due."/>
    <field name="weekly" id="17" type="Flag" description="Whether that aggregate is of a week, and not of a day."/>
    <field name="min_trades" id="18" type="U32" description="The fewest trades of which that aggregate is made."/>
    <field name="priced" id="19" type="Flag" description="Whether its price is public."/>
    <field name="sets_reference" id="20" type="Flag" description="Whether it may yet become the reference price."/>
    <field name="awaits_ccp" id="21" type="Flag" description="Whether it waits for the central counterparty."/>
  </sbe:message>
</sbe:messageSchema>
